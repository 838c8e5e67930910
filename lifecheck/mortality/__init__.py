"""Tables, laws and improvement. All of them end in a survival curve."""
