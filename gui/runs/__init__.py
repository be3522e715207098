"""Past runs, and comparing them."""
