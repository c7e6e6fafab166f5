"""Making, reading and reporting stored runs."""
