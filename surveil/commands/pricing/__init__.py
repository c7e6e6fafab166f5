"""Valuing a run, and pricing by Monte Carlo."""
