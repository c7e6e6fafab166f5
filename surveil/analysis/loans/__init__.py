"""Summaries of real loans, and back-tests of the models on them."""
