"""The numba driver: many paths through the same waterfall, without events."""
