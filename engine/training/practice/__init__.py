"""Drills and scored trading exercises."""
