"""A front of cost against curtailment or CO₂, for the window, the command line and Excel."""
