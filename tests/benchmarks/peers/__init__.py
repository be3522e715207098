"""Hubwright against PyPSA and oemof-solph."""
