"""A FIX 4.2 acceptor in Cboe's style: a translator between a seat's program and the host's queue."""
