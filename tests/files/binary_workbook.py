"""A small .xlsb file, written record by record after [MS-XLSB], since LibreOffice cannot save one."""

import io
import zipfile
from struct import pack

PERCENT, DATE, CUSTOM_PERCENT = 1, 2, 3
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def record(kind, data=b""):
    def seven_bits(number):
        return bytes([number]) if number < 128 else bytes([number % 128 + 128]) + seven_bits(number // 128)

    return seven_bits(kind) + seven_bits(len(data)) + data


def text(words):
    return pack("<I", len(words)) + words.encode("utf-16-le")


def row(number, hidden=False):
    return record(0, pack("<IIHBBBI", number - 1, 0, 300, 0, 0x10 * hidden, 0, 0))


def cell(column, value, style=0, tokens=None):
    """A number, a text, or an error given as its byte; with `tokens`, a formula's stored result."""
    if isinstance(value, str):
        kinds, stored = (6, 8), text(value)
    else:
        kinds, stored = ((3, 11), value) if isinstance(value, bytes) else ((5, 9), pack("<d", value))
    formula = pack("<HI", 0, len(tokens)) + tokens + bytes(4) if tokens else b""
    return record(kinds[bool(tokens)], pack("<II", column - 1, style) + stored + formula)


def _relations(links):
    body = "".join(
        f'<Relationship Id="rId{index}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for index, (kind, target) in enumerate(links)
    )
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{body}</Relationships>'


def _styles():
    def xf(number):
        return record(47, pack("<HH", 0, number) + bytes(12))

    formats = record(615, pack("<I", 1)) + record(44, pack("<H", 164) + text("0.0%")) + record(616)
    named = record(626, pack("<I", 1)) + xf(0) + record(627)
    cells = record(617, pack("<I", 4)) + b"".join(map(xf, (0, 9, 14, 164))) + record(618)
    return record(278) + formats + named + cells + record(279)


def binary_workbook(sheets, merges=(), hidden=(), function=None, from_1904=False):
    """`sheets` gives each sheet's records by its name. Merges count from 0, and are on the first sheet."""
    book = record(131) + record(153, pack("<II", from_1904, 0) + text("")) + record(143)
    for index, name in enumerate(sheets):
        book += record(156, pack("<II", name in hidden, index + 1) + text(f"rId{index}") + text(name))
    book += record(144)
    if function:
        book += record(39, pack("<IBi", 0x0A, 0, -1) + text(function) + bytes(8) + pack("<i", -1))
    parts = [f"worksheets/sheet{index}.bin" for index in range(len(sheets))]
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "[Content_Types].xml",
            '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default '
            'Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>',
        )
        archive.writestr("_rels/.rels", _relations([("officeDocument", "xl/workbook.bin")]))
        archive.writestr("xl/workbook.bin", book + record(157, bytes(26)) + record(132))
        links = [*(("worksheet", part) for part in parts), ("styles", "styles.bin")]
        archive.writestr("xl/_rels/workbook.bin.rels", _relations(links))
        archive.writestr("xl/styles.bin", _styles())
        for part, records in zip(parts, sheets.values(), strict=True):
            data = record(129) + record(148, bytes(16)) + record(145) + b"".join(records) + record(146)
            if merges and part == parts[0]:
                merged = b"".join(record(176, pack("<4I", *edges)) for edges in merges)
                data += record(177, pack("<I", len(merges))) + merged + record(178)
            archive.writestr(f"xl/{part}", data + record(130))
    return content.getvalue()
