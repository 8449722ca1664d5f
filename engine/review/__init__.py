"""The review of a trader's session: what was made and lost, where, and why."""
