"""What the public functions do: check arguments, read, call the domain, store, and return a frame."""
