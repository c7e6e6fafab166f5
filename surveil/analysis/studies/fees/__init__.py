"""Guarantee fees on a whole pool: fair, by credit score and LTV, and as a charge for capital."""
