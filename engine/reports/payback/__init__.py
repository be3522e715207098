"""A payback result arranged for people."""
