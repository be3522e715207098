"""The horizon that a hub is planned over, and the clock and calendar of its steps."""
