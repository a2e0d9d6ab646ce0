"""Corrosion and reliability analysis, as worksheet functions and as inspection reports."""

__version__ = "0.1.0"
