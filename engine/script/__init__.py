"""Reading and writing the script language."""
