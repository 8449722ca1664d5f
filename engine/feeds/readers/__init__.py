"""A reader for each recorded format."""
