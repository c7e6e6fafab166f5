"""Published figures, recomputed through the public functions. One module for each source."""
