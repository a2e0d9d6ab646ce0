"""What a line leaves in doubt."""
