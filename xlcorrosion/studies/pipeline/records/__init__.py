"""The lists, runs and settings of a line, as typed records."""
