"""The Tradeoffs page."""
