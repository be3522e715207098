"""The studies of uncertainty, as the window, the command line and Excel show them."""
