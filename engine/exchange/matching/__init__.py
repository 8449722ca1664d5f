"""Who trades with whom on our book, and what a trade sets off."""
