"""The seeded market that reacts to the orders in it."""
