"""What the exchange does when the market or the clock moves."""
