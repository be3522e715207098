"""The Sizing page."""
