"""Turns files into terms and tables, with errors that name file and line."""
