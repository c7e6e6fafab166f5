"""Prices, yields and spreads from ledgers. It knows no collateral model."""
