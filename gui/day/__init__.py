"""The operator's day: the present state, outages, and replaying many days."""
