"""The market around the book: away venues, price bands and the trading day."""
