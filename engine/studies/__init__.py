"""The studies, and their results as plain data. Importing a study loads Pyomo; importing a result does not."""
