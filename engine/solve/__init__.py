"""From a hub to its cheapest plan. Only this package imports Pyomo and the solvers."""
