"""The links of a plan and the buses that they join."""
