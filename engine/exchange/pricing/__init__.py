"""Where an order belongs on the book, and how far it may go to trade."""
