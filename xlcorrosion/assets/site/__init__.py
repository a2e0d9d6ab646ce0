"""The site workbook, in which people answer the product. Finding one loads no heavy library."""

import os
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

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


def names_file(pattern: str, below: str) -> bool:
    """Whether a File cell means the file at this path below the workbook: by name, folder or wildcard.

    >>> [names_file(each, "Unit 1/P-3.csv") for each in ("p-3.csv", "P-3", "unit 1", "P-*", "P-30.csv")]
    [True, True, True, True, False]
    """
    pattern = pattern.casefold().replace("\\", "/").strip("/").replace("[", "[[]")
    path = PurePosixPath(below.casefold())
    names = (path, path.with_suffix(""), path.name, path.stem, *path.parents[:-1])
    return any(fnmatchcase(str(each), pattern) for each in names)
