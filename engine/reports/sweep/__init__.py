"""A sweep result arranged for people."""
