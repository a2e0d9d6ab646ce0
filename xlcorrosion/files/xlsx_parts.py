"""What an Open XML workbook keeps apart from its cells: texts, number formats, tables and remarks."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format

from xlcorrosion.files.package import Package, bare
from xlcorrosion.files.references import ListTable, area_of
from xlcorrosion.model.sheet import Cell, Remark, clean_text, shows_percent

_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
# The built-in dates of Chinese, Japanese, Korean and Thai Excel, which openpyxl does not list.
_LOCAL_DATES = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 79), 81], "yyyy-mm-dd")


def rich_text(element: Element) -> str:
    """The text of all the runs, without their phonetic guides."""
    text = "".join(
        (each.text or "") if bare(each.tag) == "t" else rich_text(each)
        for each in element
        if bare(each.tag) != "rPh"
    )
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)


def shared_texts(package: Package, part: str | None) -> list[Cell]:
    texts = []
    for element in package.elements(part) if part else ():
        if element.tag == "si":
            texts.append(clean_text(rich_text(element)))
            element.clear()
    return texts


def number_styles(styles: Element) -> dict[str, str]:
    """What each style makes of a number: date, elapsed or percent. Nothing else of a style is looked at."""
    codes = {str(number): code for number, code in (_LOCAL_DATES | BUILTIN_FORMATS).items()}
    codes |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("numFmts/*")}
    kinds = {}
    for index, style in enumerate(styles.iterfind("cellXfs/*")):
        code = codes.get(next(style.iter("xf"), style).get("numFmtId", "0"), "")
        if is_date_format(code):
            kinds[str(index)] = "elapsed" if is_timedelta_format(code) else "date"
        elif shows_percent(code):
            kinds[str(index)] = "percent"
    return kinds


def list_tables(package: Package, part: str, sheet: str) -> Iterator[ListTable]:
    """A sheet's Excel tables, whose columns a formula may name."""
    for table in map(package.tree, package.linked(part, "table")):
        if area := area_of(sheet, table.get("ref", "")):
            columns = tuple(each.get("name", "") for each in table.iter("tableColumn"))
            yield ListTable(table.get("displayName") or table.get("name", ""), area, columns)


def comments(package: Package, part: str) -> list[Remark]:
    """A threaded comment is also stored as a note for older versions of Excel, which is left out."""
    notes: dict[str, str] = {}
    threads: dict[str, str] = {}
    for tree in map(package.tree, package.linked(part, "comments")):
        notes |= {each.get("ref", ""): rich_text(each) for each in tree.iter("comment")}
    for tree in map(package.tree, package.linked(part, "threadedcomment")):
        for each in tree.iter("threadedComment"):
            cell = each.get("ref", "")
            threads[cell] = f"{threads.get(cell, '')}\n{each.findtext('text', '')}"
    return [
        Remark(area.top, area.left, text)
        for cell, written in (notes | threads).items()
        if (text := clean_text(written)) and (area := area_of("", cell))
    ]


def text_boxes(package: Package, part: str) -> Iterator[Remark]:
    """The text of every shape, at the cell under its top left corner."""
    for drawing in package.linked(part, "drawing"):
        try:
            tree = package.tree(drawing)
        except ParseError:
            continue  # Excel drops such a drawing too, and opens the cells.
        for anchor in tree:
            row, column = (int(anchor.findtext(f".//from/{edge}") or 0) + 1 for edge in ("row", "col"))
            standing_in = {body for each in anchor.iter("Fallback") for body in each.iter("txBody")}
            for body in anchor.iter("txBody"):
                lines = ("".join(map(_run, line)) for line in body.iter("p"))
                if body not in standing_in and (text := clean_text("\n".join(lines))):
                    yield Remark(row, column, text)


def _run(element: Element) -> str:
    return "\n" if element.tag == "br" else element.findtext("t", "")
