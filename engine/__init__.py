"""The matching engine and everything around it that needs no screen."""
