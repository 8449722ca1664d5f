"""The trader's broker: brackets, OCO, trailing stops, flatten, limits and latency, above the exchange."""
