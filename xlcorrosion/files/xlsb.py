"""Sheets from binary .xlsb files. Records are named as in [MS-XLSB]."""

import io
import zipfile
from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from xlcorrosion.files.legacy import Marks, percent_styles, read_marked
from xlcorrosion.files.package import Package
from xlcorrosion.files.recognise import failing_as_damaged
from xlcorrosion.files.tokens import Tokens, counted
from xlcorrosion.files.xlsx_parts import text_boxes
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Sheet

_BOOK = "xl/workbook.bin"
_EXTERN_SHEET, _BEGIN_COMMENT, _COMMENT_TEXT = 362, 635, 637
_NAME, _WORKBOOK_PROPERTIES, _BUNDLE_SHEET = 39, 153, 156
_FORMAT, _XF, _BEGIN_CELL_XFS = 44, 47, 617
_ROW, _BLANK, _MERGE_CELL, _ARRAY, _SHARED_FORMULA = 0, 1, 176, 426, 427
_TEXT_FORMULA, _LAST_CELL = 8, 11
_ERRORS = (3, 11)
_RESULT_BYTES = {9: 8, 10: 1, 11: 1}  # of the formulas that give a number, a truth value and an error
_UNREAD_CELLS = (*range(13, 19), 62)  # Short and rich-text cells, which calamine passes over.


def read(name: str, content: bytes) -> list[Sheet]:
    with failing_as_damaged(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        package = Package(archive)
        book: dict[int, list[bytes]] = {}
        for kind, data in _records(package, _BOOK):
            book.setdefault(kind, []).append(data)
        listed = {}
        for data in book[_BUNDLE_SHEET]:
            link, end = _text(data, 8)
            listed[_text(data, end)[0]] = link
        tokens, percent = _tokens(package, book, list(listed)), _percent_styles(package)
        parts = {link.id: link.part for link in package.links(_BOOK)}
        marked = {}
        for title, link in listed.items():
            if link:
                marks = _scan(Place(name, title), _records(package, parts[link]), Marks(tokens, percent))
                marked[title] = _with_remarks(package, parts[link], marks)
        from_1904 = any(data[0] & 1 for data in book.get(_WORKBOOK_PROPERTIES, []))
        return read_marked(name, content, marked, from_1904)


def _tokens(package: Package, book: dict[int, list[bytes]], sheets: list[str]) -> Tokens:
    """A reference to another workbook's sheet is taken for one to ours, which errs towards refusing."""
    names = book.get(_NAME, [])
    formulas = [counted(data, end := _text(data, 9)[1], end + 4) for data in names]
    spans = [each[1:] for data in book.get(_EXTERN_SHEET, []) for each in iter_unpack("<3I", data[4:])]
    links = [data for part in package.linked(_BOOK, "externallink") for _, data in _records(package, part)]
    return Tokens([*names, *links], formulas, sheets, spans, row_bytes=4)


def _with_remarks(package: Package, sheet: str, marks: Marks) -> Marks:
    row = column = 0
    for part in package.linked(sheet, "comments"):
        for kind, data in _records(package, part):
            if kind == _BEGIN_COMMENT:
                row, _, column = unpack_from("<3I", data, 4)
            elif kind == _COMMENT_TEXT:
                marks.remark(row, column, _text(data, 1)[0])
    marks.remarks += text_boxes(package, sheet)
    return marks


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    """Each record's kind and size come first, seven bits to a byte."""
    with package.open(part) as packed, io.BufferedReader(packed) as stream:  # type: ignore[type-var]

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


def _percent_styles(package: Package) -> set[int]:
    formats: dict[int, str] = {}
    styles: list[int] = []
    if "xl/styles.bin" in package:
        for kind, data in _records(package, "xl/styles.bin"):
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
                marks.formula(row, column, counted(data, end + 2, end + 6))
        elif kind in (_SHARED_FORMULA, _ARRAY):
            _, bottom, left, right = unpack_from("<4I", data)
            size_at = 16 if kind == _SHARED_FORMULA else 17
            marks.group(bottom, left, right, counted(data, size_at, size_at + 4))
        elif kind == _MERGE_CELL:
            marks.merge(*unpack_from("<4I", data))
        elif kind in _UNREAD_CELLS:
            message = "a cell is stored in a form that is not read; save the file as .xlsx"
            raise InputError.at(Place(sheet.file, sheet.sheet, row + 1), message)
    return marks
