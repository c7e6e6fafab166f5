"""Values ledgers. Knows no collateral model."""
