"""What the exchange holds: orders, the book and each stock. Nothing here decides a trade or a price."""
