"""Compare filed rates with their basis, and explain the differences."""
