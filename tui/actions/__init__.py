"""Everything that a person can ask of the workstation, a module for each group."""
