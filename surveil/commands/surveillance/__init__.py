"""Tying out reported months, and watching deals and holdings."""
