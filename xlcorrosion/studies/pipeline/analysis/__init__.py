"""What is worked out for a line."""
