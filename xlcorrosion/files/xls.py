"""Sheets from Excel 97-2003 .xls files. Records are named as in [MS-XLS]."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from pyopenvba.cfb import CFB

from xlcorrosion.files.legacy import Marks, percent_styles, read_marked
from xlcorrosion.files.recognise import failing_as_damaged, protected
from xlcorrosion.files.tokens import Tokens, counted
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Sheet

_BOF, _EOF, _FILE_PASS, _DATE_1904, _BOUND_SHEET = 0x809, 0x0A, 0x2F, 0x22, 0x85
_FORMAT, _XF, _NAME, _EXTERN_NAME = 0x41E, 0xE0, 0x18, 0x23
_ROW, _MERGE_CELLS, _MUL_RK, _BOOL_ERR = 0x208, 0xE5, 0xBD, 0x205
_FORMULA, _SHARED_FORMULA, _ARRAY = 0x06, 0x4BC, 0x221
_SUPPORTING_BOOK, _EXTERN_SHEET = 0x1AE, 0x17
_DRAWING, _OBJECT, _TEXT_OBJECT, _CONTINUE, _NOTE = 0xEC, 0x5D, 0x1B6, 0x3C, 0x1C
_ANCHOR = b"\x10\xf0\x12\x00\x00\x00"  # OfficeArtClientAnchorSheet, and its size
_COMMENT = 0x19
_NUMBERS = (0x203, 0x27E)
_TEXTS = (0xFD, 0x204, 0xD6)
_BIFF8 = b"\x00\x06"


def read(name: str, content: bytes) -> list[Sheet]:
    stream = _workbook_stream(name, content)
    with failing_as_damaged(name):
        book: dict[int, list[bytes]] = {}
        for kind, data in _records(stream, 0):
            if kind == _FILE_PASS:
                raise protected(name)
            book.setdefault(kind, []).append(data)
        formats = {
            unpack_from("<H", data)[0]: _text(data[4:], unpack_from("<H", data, 2)[0])
            for data in book.get(_FORMAT, [])
        }
        percent = percent_styles([unpack_from("<H", data, 2)[0] for data in book.get(_XF, [])], formats)
        starts = {_text(data[7:], data[6]): unpack_from("<I", data)[0] for data in book[_BOUND_SHEET]}
        tokens = _tokens(book, list(starts))
        marked = {title: _scan(stream, start, Marks(tokens, percent)) for title, start in starts.items()}
        return read_marked(name, content, marked, book.get(_DATE_1904) == [b"\x01\x00"])


def _tokens(book: dict[int, list[bytes]], sheets: list[str]) -> Tokens:
    names = book.get(_NAME, [])
    formulas = [counted(data, 4, 15 + data[3] * (1 + (data[14] & 1))) for data in names]
    ours = {at for at, data in enumerate(book.get(_SUPPORTING_BOOK, [])) if data[2:4] == b"\x01\x04"}
    spans = [
        (first, last) if source in ours else (0, -1)
        for data in book.get(_EXTERN_SHEET, [])
        for source, first, last in iter_unpack("<3H", data[2 : len(data) - (len(data) - 2) % 6])
    ]
    return Tokens([*names, *book.get(_EXTERN_NAME, [])], formulas, sheets, spans, row_bytes=2)


def _workbook_stream(name: str, content: bytes) -> bytes:
    """Excel keeps a password-protected .xlsx in the same kind of container as an .xls."""
    try:
        container = CFB.from_bytes(content)
        streams = {each.lower(): each for each in container.list_streams_at()}
        found = streams.get("workbook") or streams.get("book")
        stream = container.get_stream_at((), found) if found else b""
    except MemoryError:
        raise
    except Exception as error:
        message = "the file is damaged, only partly copied, or password-protected; save it again as .xlsx"
        raise InputError.at(Place(name), message) from error
    if "encryptedpackage" in streams:
        raise protected(name)
    if stream[4:6] != _BIFF8:
        what = "a workbook of Excel 95 or earlier; save it as .xlsx" if stream else "not a workbook"
        raise InputError.at(Place(name), f"the file is {what}")
    return stream


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that begins here, without those of the charts inside it."""
    depth = 0
    while True:
        kind, size = unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at - size : at]


def _text(data: bytes, length: int) -> str:
    """A flag, then characters of one byte or two."""
    if data[0] & 1:
        return data[1 : 1 + 2 * length].decode("utf-16-le", errors="replace")
    return data[1 : 1 + length].decode("latin-1")


def _scan(stream: bytes, start: int, marks: Marks) -> Marks:
    drawn = []
    for kind, data in _records(stream, start):
        if kind in _NUMBERS:
            marks.number(*unpack_from("<HHH", data))
        elif kind in _TEXTS or (kind == _BOOL_ERR and not data[7]):
            marks.value(*unpack_from("<HH", data))
        elif kind == _MUL_RK:
            row, first = unpack_from("<HH", data)
            for column, (style, _) in enumerate(iter_unpack("<HI", data[4:-2]), first):
                marks.number(row, column, style)
        elif kind == _BOOL_ERR:
            row, column = unpack_from("<HH", data)
            marks.error(row, column, data[6])
        elif kind == _FORMULA:
            row, column, style = unpack_from("<HHH", data)
            marks.number(row, column, style)
            if data[12:14] == b"\xff\xff" and data[6] == 2:
                marks.error(row, column, data[8])
            marks.formula(row, column, counted(data, 20, 22))
        elif kind in (_SHARED_FORMULA, _ARRAY):
            _, bottom, left, right = unpack_from("<HHBB", data)
            size_at = 8 if kind == _SHARED_FORMULA else 12
            marks.group(bottom, left, right, counted(data, size_at, size_at + 2))
        elif kind == _ROW and data[12] & 0x20:
            marks.hidden_rows.add(unpack_from("<H", data)[0])
        elif kind == _MERGE_CELLS:
            for edges in iter_unpack("<4H", data[2:]):
                marks.merge(*edges)
        elif kind in (_DRAWING, _OBJECT, _TEXT_OBJECT, _CONTINUE, _NOTE):
            drawn.append((kind, data))
    for row, column, text in _remarks(drawn):
        marks.remark(row, column, text)
    return marks


def _remarks(records: list[tuple[int, bytes]]) -> Iterator[tuple[int, int, str]]:
    """A shape is its anchor, its object and its text, in that order. A note later ties one to a cell."""
    texts: dict[int, str] = {}
    boxes: dict[int, tuple[int, int]] = {}
    row = column = shape = number = wanted = 0
    for kind, data in records:
        if kind == _CONTINUE and wanted > 0 and data:
            piece = _text(data, wanted)
            texts[number] += piece
            wanted -= len(piece.encode("utf-16-le", "replace")) // 2
        elif kind in (_DRAWING, _CONTINUE) and 0 <= (at := data.rfind(_ANCHOR)) <= len(data) - 14:
            column, _, row = unpack_from("<3H", data, at + 8)
        elif kind == _OBJECT and len(data) >= 8:
            shape, number = unpack_from("<HH", data, 4)
        elif kind == _TEXT_OBJECT and len(data) >= 12:
            texts[number], (wanted,) = "", unpack_from("<H", data, 10)
            if shape != _COMMENT:
                boxes[number] = row, column
        elif kind == _NOTE and len(data) >= 8:
            top, left, _, noted = unpack_from("<4H", data)
            yield top, left, texts.get(noted, "")
    yield from ((*corner, texts[each]) for each, corner in boxes.items())
