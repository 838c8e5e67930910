"""One result type, and the forms in which it is written."""
