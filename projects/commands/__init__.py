"""The command line. Imports are late, so that the window starts quickly and never loads Pyomo."""
