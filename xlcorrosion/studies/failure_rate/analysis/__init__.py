"""The rates, and what the study found."""
