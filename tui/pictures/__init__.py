"""Pictures of the market and of a session: chart, heat map, volume at each price, and the review."""
