"""A sizing result arranged for people."""
