"""Joins a deal, its starting point and a scenario into the inputs that both drivers run."""
