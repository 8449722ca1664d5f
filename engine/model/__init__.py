"""Immutable values: prices, times, orders, commands and events."""
