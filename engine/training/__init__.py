"""Lessons, drills, exercises and demos."""
