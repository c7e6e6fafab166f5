"""What several commands need: their arguments, scenarios, starts and notes."""
