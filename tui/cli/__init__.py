"""The `ladderlab` command."""
