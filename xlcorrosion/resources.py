"""Where the templates and workbooks that ship with the package are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def _shipped(name: str) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it beside the package."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name


TEMPLATES = _shipped("templates")
WORKBOOKS = _shipped("workbooks")
