"""Trading cases: timed rounds in one market, with a score for each player."""
