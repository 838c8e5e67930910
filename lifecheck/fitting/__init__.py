"""Graduation, laws and improvement rates fitted to data. Nothing here reads a file or prints."""
