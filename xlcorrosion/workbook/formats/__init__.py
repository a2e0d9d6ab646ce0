"""A file's bytes to sheets of raw cells. One module for each format."""

from pathlib import PurePath

from xlcorrosion.workbook.formats import delimited, xlsx
from xlcorrosion.workbook.problems import InputError, Place
from xlcorrosion.workbook.sheet import Sheet

_READERS = {
    ".xlsx": xlsx.read,
    ".xlsm": xlsx.read,
    ".csv": delimited.read,
    ".tsv": delimited.read,
    ".txt": delimited.read,
}

# A folder's .txt files are mostly notes, so one is read only when it is named.
SUFFIXES = frozenset(_READERS) - {".txt"}


def read_sheets(name: str, content: bytes) -> list[Sheet]:
    reader = _READERS.get(PurePath(name).suffix.lower())
    if reader is None:
        raise InputError.at(Place(name), f"this kind of file is not read; use {', '.join(_READERS)}")
    if not content:
        raise InputError.at(Place(name), "the file is empty")
    return reader(name, content)
