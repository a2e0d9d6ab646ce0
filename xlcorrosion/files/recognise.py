"""What a file really is, which its ending does not always say."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from xlcorrosion.files import limits
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(rb"<(?:!doctype|\?xml|!--|html|head|meta|style|body|div|table)\b|mime-version:", re.I)
_STREAMED = re.compile(r"xl/worksheets/|content\.xml")
_HELD_WHOLE = (".xml", ".bin", ".rels")


def damaged(name: str, cause: object) -> InputError:
    return InputError.at(
        Place(name),
        f"the file is damaged, only partly copied, or not a workbook ({cause}); "
        "open it in Excel and save it again",
    )


@contextmanager
def failing_as_damaged(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and its class cannot be imported.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise damaged(name, error) from error
        raise


def protected(name: str) -> InputError:
    return InputError.at(Place(name), "the workbook is password-protected; save it without a password")


def recognise(name: str, content: bytes, named: str) -> str:
    """The reader for these contents, where `named` is the one for the file's ending."""
    if content.startswith(_COMPOUND_FILE):
        return "xls"
    if content.startswith(b"PK\x03\x04"):
        return _archive(name, content)
    start = content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if _MARKUP.match(start):
        raise InputError.at(
            Place(name),
            "this is a web page or an XML export, whatever its name; open it in Excel and save it as .xlsx",
        )
    is_table = re.search(rb"[\t;,|].*[\r\n]", start) and not re.search(rb"[\x01-\x08]", start)
    if named != "delimited" and not is_table:
        raise damaged(name, "it does not begin as one")
    _check_lines(name, content)
    return "delimited"


def _archive(name: str, content: bytes) -> str:
    """The stated sizes can be trusted, since zipfile unpacks no more than is stated."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise damaged(name, error) from error
    limits.UNPACKED_SIZE.check(sum(part.file_size for part in parts) / limits.MB, Place(name))
    names = {part.filename.lower().replace("\\", "/").lstrip("/"): part for part in parts}
    for path, part in names.items():
        if path.endswith(_HELD_WHOLE) and not _STREAMED.match(path):
            limits.PART_SIZE.check(part.file_size / limits.MB, Place(name))
    if "encrypted-package" in names or any(part.flag_bits & 1 for part in parts):
        raise protected(name)
    if "xl/workbook.bin" in names:
        return "xlsb"
    return "ods" if "content.xml" in names else "xlsx"


def _check_lines(name: str, content: bytes) -> None:
    most = limits.LINE_LENGTH.most * limits.MB
    start = 0
    while len(content) - start > most:
        end = max(content.rfind(mark, start, start + most + 1) for mark in (b"\n", b"\r"))
        if end < 0:
            line = max(content.count(mark, 0, start) for mark in (b"\n", b"\r")) + 1
            raise limits.LINE_LENGTH.passed(Place(name, row=line))
        start = end + 1
