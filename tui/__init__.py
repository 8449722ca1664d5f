"""The command line and the Textual workstation."""
