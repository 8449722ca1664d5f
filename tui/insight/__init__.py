"""The Why and Compare screens."""
