"""The fits, and what the study found."""
