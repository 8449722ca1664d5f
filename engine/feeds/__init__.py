"""Recorded markets and the simulated one."""
