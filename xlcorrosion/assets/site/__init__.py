"""The site workbook, in which people answer the product. Finding one loads no heavy library."""

import os
from pathlib import Path

SITE_FILE = "xlcorrosion.xlsx"
ADDITIONS = "xlcorrosion additions"


def is_site_file(name: str) -> bool:
    """Whether a file is a site workbook, or the additions to one. Neither is ever an asset."""
    name = name.casefold()
    return name == SITE_FILE or (name.startswith(ADDITIONS) and name.endswith(".xlsx"))


def site_files(folder: Path) -> list[Path]:
    """The site workbooks that apply in a folder, the outermost first."""
    folder = Path(os.path.abspath(folder))  # noqa: PTH100 - a link keeps the name that the user knows
    paths = (each / SITE_FILE for each in [*reversed(folder.parents), folder])
    return [each for each in paths if os.path.isfile(each)]  # noqa: PTH113 - it never raises


def shown_name(path: Path) -> str:
    """What messages call a site workbook: its path from the outermost one's folder."""
    return path.relative_to(next(iter(site_files(path.parent)), path).parent).as_posix()
