"""The basis file: its schema, and its resolution into lives, interest and a product."""
