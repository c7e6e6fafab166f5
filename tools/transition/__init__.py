"""Fits the transition model to published totals. See `python -m tools.transition --help`."""
