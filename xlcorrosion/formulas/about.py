"""The installation."""

from xlcorrosion import __version__
from xlcorrosion.formulas.frame import Example, formula, latest_refusals


@formula(Example({}, __version__, "The installed package"))
def xlc_version() -> str:
    """The version of xlcorrosion that calculates this workbook."""
    return __version__


@formula(Example({}, None, "Depends on what was refused last"), volatile=True)
def xlc_why() -> list[str]:
    """Why formulas were refused: the latest 20 different messages, newest first.

    Press F9 to refresh the list. A message stays in it after its cell is mended.
    """
    return latest_refusals() or ["Nothing has been refused."]
