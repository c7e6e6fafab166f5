"""Loading, listing and showing deals and scenarios."""
