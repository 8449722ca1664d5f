"""Lessons, drills, exercises and demos on the workstation."""
