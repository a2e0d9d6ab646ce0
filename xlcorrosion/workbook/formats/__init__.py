"""A file's bytes to sheets of raw cells. One module for each format."""

from importlib import import_module
from pathlib import PurePath

from xlcorrosion.workbook.problems import InputError, Place
from xlcorrosion.workbook.sheet import Sheet

# By module name, so that listing a folder does not load openpyxl.
_READERS = {
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
    ".csv": "delimited",
    ".tsv": "delimited",
    ".txt": "delimited",
}

# A folder's .txt files are mostly notes, so one is read only when it is named.
SUFFIXES = frozenset(_READERS) - {".txt"}


def read_sheets(name: str, content: bytes) -> list[Sheet]:
    reader = _READERS.get(PurePath(name).suffix.lower())
    if reader is None:
        raise InputError.at(Place(name), f"this kind of file is not read; use {', '.join(_READERS)}")
    if not content:
        raise InputError.at(Place(name), "the file is empty")
    sheets: list[Sheet] = import_module(f"{__name__}.{reader}").read(name, content)
    return sheets
