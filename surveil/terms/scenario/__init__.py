"""A scenario, and each model's name and settings."""
