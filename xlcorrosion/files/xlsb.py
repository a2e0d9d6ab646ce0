"""Sheets from binary .xlsb files. Records are named as in [MS-XLSB]."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from struct import unpack_from
from xml.etree.ElementTree import fromstring

from xlcorrosion.files.legacy import Marks, failing_as_damaged, percent_styles, read_marked
from xlcorrosion.files.tokens import Tokens
from xlcorrosion.model.problems import InputError, Place
from xlcorrosion.model.sheet import Sheet

_NAME, _WORKBOOK_PROPERTIES, _BUNDLE_SHEET = 39, 153, 156
_FORMAT, _XF, _BEGIN_CELL_XFS = 44, 47, 617
_ROW, _BLANK, _MERGE_CELL, _ARRAY, _SHARED_FORMULA = 0, 1, 176, 426, 427
_TEXT_FORMULA, _LAST_CELL = 8, 11
_ERRORS = (3, 11)
_RESULT_BYTES = {9: 8, 10: 1, 11: 1}  # of the formulas that give a number, a truth value and an error
_UNREAD_CELLS = (*range(13, 19), 62)  # Short and rich-text cells, which calamine passes over.


def read(name: str, content: bytes) -> list[Sheet]:
    with failing_as_damaged(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        book: dict[int, list[bytes]] = {}
        for kind, data in _records(archive, "xl/workbook.bin"):
            book.setdefault(kind, []).append(data)
        names = book.get(_NAME, [])
        links = [archive.read(part) for part in archive.namelist() if part.startswith("xl/externalLinks/")]
        tokens, percent = Tokens([*names, *links], names, row_bytes=4), _percent_styles(archive)
        parts = {
            link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:]
            for link in fromstring(archive.read("xl/_rels/workbook.bin.rels"))
        }
        marked = {}
        for data in book[_BUNDLE_SHEET]:
            link, end = _text(data, 8)
            title, _ = _text(data, end)
            if link:
                records = _records(archive, parts[link])
                marked[title] = _scan(Place(name, title), records, Marks(tokens, percent))
        from_1904 = any(data[0] & 1 for data in book.get(_WORKBOOK_PROPERTIES, []))
        return read_marked(name, content, marked, from_1904)


def _records(archive: zipfile.ZipFile, part: str) -> Iterator[tuple[int, bytes]]:
    """Each record's kind and size come first, seven bits to a byte."""
    with archive.open(part) as packed, io.BufferedReader(packed) as stream:  # type: ignore[type-var]

        def number() -> int:
            value = 0
            for shift in (0, 7, 14, 21):
                byte = stream.read(1)[0]
                value |= (byte & 0x7F) << shift
                if byte < 0x80:
                    break
            return value

        while stream.peek(1):
            yield number(), stream.read(number())


def _text(data: bytes, at: int) -> tuple[str, int]:
    """A text after its length, which is -1 for none, and where it ends."""
    end = at + 4 + 2 * max(unpack_from("<i", data, at)[0], 0)
    return data[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _percent_styles(archive: zipfile.ZipFile) -> set[int]:
    formats: dict[int, str] = {}
    styles: list[int] = []
    if "xl/styles.bin" in archive.namelist():
        for kind, data in _records(archive, "xl/styles.bin"):
            if kind == _FORMAT:
                formats[unpack_from("<H", data)[0]] = _text(data, 2)[0]
            elif kind == _BEGIN_CELL_XFS:
                styles.clear()  # Those before it are named styles, to which no cell points.
            elif kind == _XF:
                styles.append(unpack_from("<H", data, 2)[0])
    return percent_styles(styles, formats)


def _scan(sheet: Place, records: Iterator[tuple[int, bytes]], marks: Marks) -> Marks:
    row = 0
    for kind, data in records:
        if kind == _ROW:
            (row,) = unpack_from("<I", data)
            if data[11] & 0x10:
                marks.hidden_rows.add(row)
        elif _BLANK < kind <= _LAST_CELL:
            column, style = unpack_from("<II", data)
            marks.number(row, column, style & 0xFFFFFF)
            if kind in _ERRORS:
                marks.error(row, column, data[8])
            if kind >= _TEXT_FORMULA:
                end = _text(data, 8)[1] if kind == _TEXT_FORMULA else 8 + _RESULT_BYTES[kind]
                marks.formula(row, column, data[end + 6 :])
        elif kind in (_SHARED_FORMULA, _ARRAY):
            _, bottom, left, right = unpack_from("<4I", data)
            marks.group(bottom, left, right, data[20 if kind == _SHARED_FORMULA else 21 :])
        elif kind == _MERGE_CELL:
            marks.merge(*unpack_from("<4I", data))
        elif kind in _UNREAD_CELLS:
            message = "a cell is stored in a form that is not read; save the file as .xlsx"
            raise InputError.at(Place(sheet.file, sheet.sheet, row + 1), message)
    return marks
