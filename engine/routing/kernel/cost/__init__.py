"""The cost model: its terms, and what a leg, a trip, a route and a site add to them."""
