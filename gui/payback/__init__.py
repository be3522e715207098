"""The Payback page."""
