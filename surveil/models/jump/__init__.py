"""Golding and Lucas's (2020) model, in which a pool's rates revert to their means and jump."""
