"""Tables and settings to checked records."""
