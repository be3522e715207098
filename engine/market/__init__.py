"""Two markets: what is known when, the rule-based schedule, and the retailer's accounts. No solver is needed."""
