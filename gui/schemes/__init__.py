"""Variants of the hub, run together."""
