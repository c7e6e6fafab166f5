"""Rates, house prices and jobs: their history, and their path under a scenario."""
