"""Values of lives and contracts. Nothing here reads a file or prints."""
