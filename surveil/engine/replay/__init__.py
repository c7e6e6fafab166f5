"""The SimPy driver: one path, month by month, with its events."""
