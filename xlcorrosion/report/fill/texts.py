"""Placeholders within text: cells, text boxes, chart titles, and page headers and footers."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from xlcorrosion.model.questions import BadValue
from xlcorrosion.report.fill import markup
from xlcorrosion.report.fill.placeholders import PLACEHOLDER

Wording = Callable[[re.Match[str]], str]

LONGEST_HEADER = 255
_ENDS_IN_FONT_SIZE = re.compile(r"(?<!&)(?:&&)*&\d+$")


def runs_of(string: Element) -> list[Element]:
    """The pieces of a cell's text or of a drawing's paragraph, which may each have their own font."""
    return [t for part in (string, *markup.children(string, "r")) for t in markup.children(part, "t")]


def text_of(string: Element) -> str:
    return "".join(run.text or "" for run in runs_of(string))


def fill_runs(string: Element, wording: Wording) -> None:
    """Replace each placeholder. One that is split across runs takes the font of its first character."""
    runs = runs_of(string)
    owners = [index for index, run in enumerate(runs) for _ in run.text or ""]
    pieces = list(text := text_of(string))
    for found in PLACEHOLDER.finditer(text):
        pieces[found.start() : found.end()] = [wording(found), *[""] * (len(found[0]) - 1)]
    for index, run in enumerate(runs):
        if run.text:
            run.text = "".join(piece for piece, owner in zip(pieces, owners, strict=True) if owner == index)


def fill_header(text: str, wording: Wording) -> str:
    """A header or footer, in which & starts a code, and digits after one are a font size.

    >>> fill_header("&L&12{{ tag }}", lambda found: "101 R&D")
    '&L&12 101 R&&D'
    """
    filled, done = "", 0
    for found in PLACEHOLDER.finditer(text):
        filled += text[done : found.start()]
        value = wording(found).replace("&", "&&")
        gap = " " if value[:1].isdigit() and _ENDS_IN_FONT_SIZE.search(filled) else ""
        filled, done = filled + gap + markup.for_cell(value), found.end()
    filled += text[done:]
    if len(filled) > LONGEST_HEADER:
        raise BadValue(
            f"it would be {len(filled):,} characters long, and Excel allows {LONGEST_HEADER}; "
            "move the long text to a cell"
        )
    return filled
