"""What deals and scenarios are, and the units, dates and errors that every layer shares."""
