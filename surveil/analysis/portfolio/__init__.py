"""Holdings, and what a projection means for them."""
