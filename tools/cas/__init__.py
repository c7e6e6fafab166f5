"""Builds the CAS deal files from published tables, and measures the rules that fill their gaps."""
