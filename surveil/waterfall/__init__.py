"""The contract: one payment date, from pool flows to a ledger. Money here is whole cents."""
