"""What forms need that has no Qt in it: their words and units, typed numbers, and their edits."""
