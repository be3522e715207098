"""Set-up from a checkout. `start.py` and all that it imports use only the standard library."""
