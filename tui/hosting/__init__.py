"""Running a shared market: its ports, its invitations and the instructor's workstation."""
