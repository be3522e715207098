"""The Networks tab of a plan."""
