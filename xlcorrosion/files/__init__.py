"""A file's bytes to sheets of raw cells. One module for each format."""

from importlib import import_module
from pathlib import PurePath

from xlcorrosion.files import limits
from xlcorrosion.files.field_sheet import as_typed
from xlcorrosion.files.recognise import recognise
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Merge, Sheet

# By module name, so that listing a folder does not load openpyxl.
_READERS = {
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
    ".xls": "xls",
    ".xlsb": "xlsb",
    ".ods": "ods",
    ".csv": "delimited",
    ".tsv": "delimited",
    ".txt": "delimited",
}

# A folder's .txt files are mostly notes, so one is read only when it is named.
SUFFIXES = frozenset(_READERS) - {".txt"}


def read_sheets(name: str, content: bytes) -> list[Sheet]:
    """No sheets means a field sheet on which nothing was typed."""
    suffix = PurePath(name).suffix.lower()
    named = _READERS.get(suffix)
    if named is None:
        raise InputError.at(Place(name), f"this kind of file is not read; use {', '.join(_READERS)}")
    if not content:
        raise InputError.at(Place(name), "the file is empty")
    limits.FILE_SIZE.check(len(content) / limits.MB, Place(name))
    reader = recognise(name, content, named)
    sheets: list[Sheet] = import_module(f"{__name__}.{reader}").read(name, content)
    if not sheets:
        raise InputError.at(Place(name), "the workbook has no sheet of cells")
    if reader != named:
        kind = "a text table" if reader == "delimited" else f"an .{reader} workbook"
        sheets[0].notes.append(f"The file is named {suffix} but is {kind}, and was read as one.")
    for sheet in sheets:
        sheet.merges = _merges_in_use(sheet)
    return [part for sheet in sheets for part in as_typed(sheet)]


def _merges_in_use(sheet: Sheet) -> list[Merge]:
    """Merges cut to the rows and columns in use, since one may span the whole sheet."""
    if not (sheet.merges and sheet.rows):
        return []
    bottom, right = max(sheet.rows), max(map(len, sheet.rows.values()))
    return [
        Merge(each.top, each.left, min(each.bottom, bottom), min(each.right, right))
        for each in sheet.merges
        if each.top <= bottom and each.left <= right
    ]
