"""A deal, its start and a scenario go in; ledgers come out."""
