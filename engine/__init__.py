"""Hubs, their equations, the studies on them, and the sheets and reports around them. No Qt."""
