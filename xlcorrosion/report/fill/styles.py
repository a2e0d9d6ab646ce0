"""Cell styles. A filled cell keeps its own, or gets a copy with one thing changed."""

import copy
import re
from xml.etree.ElementTree import Element

from xlcorrosion.report.fill import markup

DATE_FORMAT = "yyyy-mm-dd"
_BUILT_IN_DATES = {*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)}
_FIRST_CUSTOM = 164
_TEXT = 49
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Styles:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._styles = markup.children(root, "cellXfs")[0]
        self._codes = {
            int(each.attrib["numFmtId"]): each.attrib["formatCode"]
            for each in markup.children(markup.child(root, "numFmts"), "numFmt")
        }
        self._copies: dict[object, int] = {}

    def _format(self, style: int) -> int:
        return int(self._styles[style].get("numFmtId", 0))

    def is_plain(self, style: int) -> bool:
        """Whether the style says nothing of how to show a number."""
        number = self._format(style)
        return number in (0, _TEXT) or self._codes.get(number, "").lower() in ("general", "@")

    def is_date(self, style: int) -> bool:
        number = self._format(style)
        if number in self._codes:
            return bool(re.search("[dy]|mmm", _LITERALS.sub("", self._codes[number]).lower()))
        return number in _BUILT_IN_DATES

    def with_format(self, style: int, code: str) -> int:
        number = next((number for number, known in self._codes.items() if known == code), None)
        if number is None:
            number = max([_FIRST_CUSTOM - 1, *self._ids_in_use()]) + 1
            formats = markup.child(self._root, "numFmts")
            if formats is None:
                self._root.insert(0, formats := markup.make(self._root, "numFmts"))
            formats.append(markup.make(formats, "numFmt", numFmtId=str(number), formatCode=code))
            formats.set("count", str(len(formats)))
            self._codes[number] = code
        return self._copy(style, numFmtId=str(number), applyNumberFormat="1")

    def quoted(self, style: int) -> int:
        """As if typed after an apostrophe, so that the text is still text after someone edits the cell."""
        return self._copy(style, quotePrefix="1")

    def _ids_in_use(self) -> list[int]:
        # Conditional formats number their own formats from the same series.
        return [int(each.attrib["numFmtId"]) for each in markup.descendants(self._root, "numFmt")]

    def _copy(self, style: int, **changes: str) -> int:
        key = (style, *changes.items())
        if key not in self._copies:
            self._copies[key] = len(self._styles)
            self._styles.append(copy.deepcopy(self._styles[style]))
            self._styles[-1].attrib.update(changes)
            self._styles.set("count", str(len(self._styles)))
        return self._copies[key]
