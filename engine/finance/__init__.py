"""Money over the years: purchases, cash flows and returns."""
