"""A working session: player, journal, rewind and account."""
