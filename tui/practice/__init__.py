"""Screens for drills and trading exercises."""
