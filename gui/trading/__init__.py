"""The Trading page."""
