"""Questions put to the engine. Nothing here reads a file or a database."""
