"""The research papers' questions. Only these may import a particular collateral model."""
