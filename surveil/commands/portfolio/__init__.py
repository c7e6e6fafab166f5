"""The questions that a holder asks of a book of positions."""
