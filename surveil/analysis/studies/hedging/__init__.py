"""Hedging mortgage losses with a loss index or a house price index (Duarte and McManus, 2011)."""
