"""The book and its rules: a deterministic function from commands to events."""
