"""Deals, scenarios, states and economies, from YAML, JSON or a mapping."""
