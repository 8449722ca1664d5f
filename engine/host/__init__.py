"""One market with many seats: who may do what, what each is told, and the wire that carries it."""
