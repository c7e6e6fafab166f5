"""The SQL store: versioned terms and the runs made from them."""
