"""Find a few days that stand for a year."""
