"""An order's way in, from the checks on a command to what is left over."""
