"""A trading study for the window, the command line and Excel."""
