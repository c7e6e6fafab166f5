"""Bytes, text, amounts and dates, before they belong to any kind of input."""
