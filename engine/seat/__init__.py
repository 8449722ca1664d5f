"""What one trader may see and do."""
