"""A flexibility study for the window, the command line and Excel."""
