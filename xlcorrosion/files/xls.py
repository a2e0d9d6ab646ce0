"""Sheets from Excel 97-2003 .xls files. Records are named as in [MS-XLS]."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from pyopenvba.cfb import CFB

from xlcorrosion.files.legacy import Marks, failing_as_damaged, percent_styles, read_marked
from xlcorrosion.files.recognise import protected
from xlcorrosion.files.tokens import Tokens
from xlcorrosion.model.problems import InputError, Place
from xlcorrosion.model.sheet import Sheet

_BOF, _EOF, _FILE_PASS, _DATE_1904, _BOUND_SHEET = 0x809, 0x0A, 0x2F, 0x22, 0x85
_FORMAT, _XF, _NAME, _EXTERN_NAME = 0x41E, 0xE0, 0x18, 0x23
_ROW, _MERGE_CELLS, _MUL_RK, _BOOL_ERR = 0x208, 0xE5, 0xBD, 0x205
_FORMULA, _SHARED_FORMULA, _ARRAY = 0x06, 0x4BC, 0x221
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
        names = book.get(_NAME, [])
        tokens = Tokens([*names, *book.get(_EXTERN_NAME, [])], names, row_bytes=2)
        marked = {
            _text(data[7:], data[6]): _scan(stream, unpack_from("<I", data)[0], Marks(tokens, percent))
            for data in book[_BOUND_SHEET]
        }
        return read_marked(name, content, marked, book.get(_DATE_1904) == [b"\x01\x00"])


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
            marks.formula(row, column, data[22:])
        elif kind in (_SHARED_FORMULA, _ARRAY):
            _, bottom, left, right = unpack_from("<HHBB", data)
            marks.group(bottom, left, right, data[10 if kind == _SHARED_FORMULA else 14 :])
        elif kind == _ROW and data[12] & 0x20:
            marks.hidden_rows.add(unpack_from("<H", data)[0])
        elif kind == _MERGE_CELLS:
            for edges in iter_unpack("<4H", data[2:]):
                marks.merge(*edges)
    return marks
