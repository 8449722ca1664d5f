"""Orders at other venues: on their way, posted there, or in an auction."""
