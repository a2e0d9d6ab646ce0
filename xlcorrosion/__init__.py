"""Corrosion and reliability analysis, as worksheet functions and as inspection reports."""

from importlib import import_module
from typing import Any

__all__ = ["__version__", "assess", "assess_each"]
__version__ = "0.2.0"


def __getattr__(name: str) -> Any:
    """The reader is loaded only when asked for, so that Excel's first calculation is quick."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("xlcorrosion.assets.judging"), name)
