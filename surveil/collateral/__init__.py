"""The loans: models that project what a pool collects and which loans default."""
