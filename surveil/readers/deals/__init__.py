"""Turns a deal as its author wrote it, in full or as a term sheet prints it, into a deal's terms."""
