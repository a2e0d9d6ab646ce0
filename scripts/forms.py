"""The example form for `xlcorrosion fill`: a tube bundle's inspection record, of no real company."""

import io
import struct
import zlib
from datetime import datetime
from typing import Any

import xlsxwriter

SHEET = "Record"
NAVY, PALE, RULE = "#1F3A56", "#EEF2F6", "#B8C2CC"
A4 = 9
FIRST_ROW, LAST_ROW = 18, 25

BOX = {"border": 1, "border_color": RULE, "valign": "vcenter"}
LABEL = BOX | {"bold": True, "bg_color": PALE, "indent": 1}
FIELD = BOX | {"align": "left", "indent": 1, "text_wrap": True}
HEADING = BOX | {"bold": True, "font_color": "white", "bg_color": NAVY, "align": "center", "text_wrap": True}
# Heading, column of tubes.inspections, number format.
COLUMNS = [
    ("Age (days)", "age_days", "#,##0"),
    ("Readings", "n", "0"),
    ("Thinnest wall (mm)", "thinnest_mm", "0.00"),
    ("Share below the required wall", "pof", '[<0.00001]"< 0.001%";0.000%'),
    ("Its upper confidence limit", "ucl", '[<0.00001]"< 0.001%";0.000%'),
]


def logo() -> bytes:
    """A PNG of a tube sheet: seven rings. Left uncompressed, so that every zlib gives the same bytes."""
    size, pitch = 192, 62
    centres = [(0.0, 0.0), (-1, 0), (1, 0), *((x, y) for x in (-0.5, 0.5) for y in (-0.866, 0.866))]

    def shade(x: int, y: int) -> int:
        point = complex(x - size / 2, y - size / 2)
        from_ring = min(abs(abs(point - pitch * complex(*centre)) - 23) for centre in centres)
        return round(15 * min(1, max(0, 6 - from_ring)))

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    palette = bytes(255 + (ink - 255) * level // 15 for level in range(16) for ink in bytes.fromhex(NAVY[1:]))
    pixels = bytes(value for y in range(size) for value in (0, *(shade(x, y) for x in range(size))))
    stored = b"\x78\x01\x01" + struct.pack("<HH", len(pixels), len(pixels) ^ 0xFFFF) + pixels
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", size, size, 8, 3, 0, 0, 0))
        + chunk(b"PLTE", palette)
        + chunk(b"pHYs", struct.pack(">IIB", 22_677, 22_677, 1))
        + chunk(b"IDAT", stored + struct.pack(">I", zlib.adler32(pixels)))
        + chunk(b"IEND", b"")
    )


def build() -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": "Tube bundle inspection record", "created": datetime(2000, 1, 1)})
        sheet = book.add_worksheet(SHEET)
        for write in (_page, _verdict, _inspections, _chart, _approval):
            write(book, sheet)
    return content.getvalue()


def _page(book: Any, sheet: Any) -> None:
    sheet.hide_gridlines(2)
    sheet.set_column("A:F", 16)
    sheet.set_column("G:G", 0.5)
    sheet.set_paper(A4)
    sheet.fit_to_pages(1, 1)
    sheet.set_margins(top=0.9)
    sheet.center_horizontally()
    sheet.print_area("A1:G46")
    sheet.set_header(
        "&L&9Example form | {{ tag }}&R&G",
        {"image_right": "logo.png", "image_data_right": io.BytesIO(logo())},
    )
    sheet.set_footer("&L&9xlcorrosion {{ version }}, as of {{ as_of }}&R&9Page &P of &N")
    sheet.set_row(0, 54)
    picture = {"image_data": io.BytesIO(logo()), "x_scale": 2, "y_scale": 2, "x_offset": 24, "y_offset": 3}
    sheet.insert_image("A1", "logo.png", picture | {"description": "Your company's logo"})
    title = book.add_format({"bold": True, "font_size": 20, "font_color": NAVY, "valign": "vcenter"})
    sheet.merge_range("B1:F1", "Tube bundle inspection record", title)


def _verdict(book: Any, sheet: Any) -> None:
    pairs = [
        ("Tag", "{{ tag }}", "General"),
        ("Site", "{{ site }}", "General"),
        ("Description", "{{ description }}", "General"),
        ("Assessed on", "{{ as_of }}", "yyyy-mm-dd"),
        ("Status", "{{ status_text }}", "General"),
        ("Due date", "{{ due }}", "yyyy-mm-dd"),
        ("Required wall", "{{ tubes.required_wall_mm }}", '0.00 "mm"'),
        ("Due at age", "", '#,##0 "days"'),
    ]
    for index, (label, text, number_format) in enumerate(pairs):
        row, column = 2 + index // 2, index % 2 * 3
        sheet.set_row(row, 20)
        sheet.write(row, column, label, book.add_format(LABEL))
        field = book.add_format(FIELD | {"num_format": number_format})
        sheet.merge_range(row, column + 1, row, column + 2, text, field)
    book.define_name("tubes.due_age_days", f"={SHEET}!$E$6")
    for status, colour in (("act", "#F8D0CC"), ("plan", "#FCE8B2"), ("ok", "#CFE9D4")):
        shown = book.add_format({"bg_color": colour, "bold": True})
        rule = {"type": "cell", "criteria": "==", "value": f'"{status}"', "format": shown}
        sheet.conditional_format("B5:C5", rule)
    sheet.set_row(6, 36)
    sheet.write("A7", "Reason", book.add_format(LABEL))
    sheet.merge_range("B7:F7", "{{ reason }}", book.add_format(FIELD))
    look = {
        "width": 702,
        "height": 140,
        "font": {"size": 10},
        "fill": {"color": PALE},
        "line": {"color": RULE},
    }
    sheet.insert_textbox("A9", "Warnings for {{ tag }}\n{{ warnings }}", look)


def _inspections(book: Any, sheet: Any) -> None:
    sheet.set_row(FIRST_ROW - 2, 48)
    headings = [*(heading for heading, _, _ in COLUMNS), "Margin over the required wall (mm)"]
    sheet.write_row(FIRST_ROW - 2, 0, headings, book.add_format(HEADING))
    for row in range(FIRST_ROW, LAST_ROW + 1):
        for column, (_, key, number_format) in enumerate(COLUMNS):
            text = f"{{{{ tubes.inspections.{key} | last {LAST_ROW - FIRST_ROW + 1} }}}}"
            style = book.add_format(BOX | {"num_format": number_format, "align": "center", "shrink": True})
            sheet.write(row - 1, column, text if row == FIRST_ROW else None, style)
        style = book.add_format(BOX | {"num_format": "0.00", "align": "center"})
        sheet.write_formula(f"F{row}", f'=IF(ISNUMBER(C{row}),C{row}-$B$6,"")', style, "")
    note = f"The table holds the latest {LAST_ROW - FIRST_ROW + 1} inspections. Source: {{{{ file }}}}"
    sheet.write(LAST_ROW, 0, note, book.add_format({"italic": True, "font_size": 9}))


def _chart(book: Any, sheet: Any) -> None:
    chart = book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    chart.add_series(
        {
            "categories": f"={SHEET}!$A${FIRST_ROW}:$A${LAST_ROW}",
            "values": f"={SHEET}!$C${FIRST_ROW}:$C${LAST_ROW}",
            "line": {"color": NAVY, "width": 1.5},
            "marker": {"type": "circle", "size": 7, "fill": {"color": NAVY}, "border": {"color": NAVY}},
        }
    )
    chart.set_title({"name": "{{ tag }}: thinnest wall measured", "name_font": {"size": 11}})
    chart.set_x_axis({"name": "Age (days)", "min": 0})
    gridlines = {"visible": True, "line": {"color": PALE}}
    chart.set_y_axis({"name": "Wall (mm)", "min": 0, "num_format": "0.0", "major_gridlines": gridlines})
    chart.set_legend({"none": True})
    chart.set_size({"width": 702, "height": 300})
    sheet.insert_chart("A28", chart)


def _approval(book: Any, sheet: Any) -> None:
    for index, label in enumerate(("Decision", "Work order", "Engineer", "Signature, date")):
        row, column = 43 + index // 2, index % 2 * 3
        sheet.set_row(row, 28)
        sheet.write(row, column, label, book.add_format(LABEL))
        sheet.merge_range(row, column + 1, row, column + 2, "", book.add_format(FIELD))
    sheet.data_validation(
        "B44", {"validate": "list", "source": ["Return to service", "Plug tubes", "Retube"]}
    )
