"""The seven-variable economy with an affine yield curve (Capponi, Van Nieuwerburgh and Wu, 2025)."""
