"""A deal's terms, and what is reported about it."""
