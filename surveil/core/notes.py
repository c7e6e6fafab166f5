"""Notes."""

ESTIMATE = "ESTIMATE:"
