"""Series, and importing them from sheets."""
