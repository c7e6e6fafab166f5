"""Tables with a header, as people save them."""
