"""The hub drawn as a single-line diagram."""
