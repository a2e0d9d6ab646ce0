"""One sheet of a form: its cells by position, and what stands in the way of writing to them."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from xlcorrosion.model.place import Place
from xlcorrosion.report.fill import markup
from xlcorrosion.report.fill.areas import LAST_COLUMN, LAST_ROW, Area, Spot, address, spot_of
from xlcorrosion.report.fill.texts import text_of


class Grid:
    """`fences` are areas that a table which starts inside must stay inside, each with what it is called."""

    def __init__(self, place: Place, root: Element, strings: list[Element], tables: list[Element]) -> None:
        self.place, self.root, self._strings = place, root, strings
        self.cells: dict[Spot, Element] = {}
        self.written: dict[Spot, str] = {}
        self._rows: dict[int, Element] = {}
        self._data = markup.child(root, "sheetData")
        self._columns = [each for group in markup.children(root, "cols") for each in group]
        self._index()
        self._merges: dict[int, list[Area]] = defaultdict(list)
        for merge in markup.descendants(root, "mergeCell"):
            area = Area.parse(merge.attrib["ref"])
            for column in range(area.left, area.right + 1):
                self._merges[column].append(area)
        self.arrays = [
            Area.parse(each.attrib["ref"])
            for each in markup.descendants(root, "f")
            if each.get("t") in ("array", "dataTable")
        ]
        self.fences = [(Area.parse(each.attrib["ref"]), "the Excel table") for each in tables]
        self._table_headings = [
            area._replace(bottom=area.top)
            for (area, _), table in zip(self.fences, tables, strict=True)
            if table.get("headerRowCount") != "0"
        ]

    def _index(self) -> None:
        number = 0
        for row in markup.children(self._data, "row"):
            number, column = int(row.get("r") or number + 1), 0
            self._rows[number] = row
            for cell in markup.children(row, "c"):
                column = spot_of(cell.attrib["r"])[1] if cell.get("r") else column + 1
                self.cells[number, column] = cell

    def at(self, spot: Spot) -> Place:
        return Place(self.place.file, self.place.sheet, *spot)

    def string(self, spot: Spot) -> Element | None:
        """The element that holds a cell's text, which other cells may share."""
        cell = self.cells[spot]
        if cell.get("t") == "inlineStr":
            return markup.child(cell, "is")
        stored = markup.child(cell, "v")
        if stored is None or not stored.text or markup.children(cell, "f"):
            return None
        if cell.get("t") == "str":
            plain = markup.make(cell, "is")
            plain.append(markup.make(cell, "t", stored.text))
            return plain
        return self._strings[int(stored.text)] if cell.get("t") == "s" else None

    def extent(self, spot: Spot) -> Area:
        """The merged area that a cell is in, or the cell alone."""
        return next((each for each in self._merges.get(spot[1], ()) if each.holds(spot)), Area(*spot, *spot))

    def is_hidden(self, spot: Spot) -> bool:
        return any(markup.is_set(each, "hidden") for each in (self._rows.get(spot[0]), self._column(spot)))

    def _column(self, spot: Spot) -> Element | None:
        spanning = (c for c in self._columns if int(c.attrib["min"]) <= spot[1] <= int(c.attrib["max"]))
        return next(spanning, None)

    def obstacle(self, spot: Spot, own: bool = False) -> str | None:
        """Why a cell cannot be written. The text of its `own` placeholder is no obstacle."""
        if spot[0] > LAST_ROW or spot[1] > LAST_COLUMN:
            return "is beyond the edge of the sheet"
        if spot in self.written:
            return f'is filled by "{self.written[spot]}"'
        if (merged := self.extent(spot)).corner != spot:
            return f"is inside the merged cells {merged}"
        if any(each.holds(spot) for each in self._table_headings):
            return "is a heading of an Excel table"
        cell = self.cells.get(spot)
        if markup.children(cell, "f") or any(each.holds(spot) for each in self.arrays):
            return "holds a formula"
        if cell is None or own:
            return None
        string = self.string(spot)
        content = text_of(string) if string is not None else "".join(cell.itertext())
        return f'already holds "{content.strip()[:40]}"' if content.strip() else None

    def style(self, spot: Spot) -> int:
        """A cell's style; that of its row or column if the file has no such cell."""
        if spot in self.cells:
            return int(self.cells[spot].get("s", 0))
        if markup.is_set(self._rows.get(spot[0]), "customFormat"):
            return int(self._rows[spot[0]].get("s", 0))
        column = self._column(spot)
        return 0 if column is None else int(column.get("style", 0))

    def put(self, spot: Spot, name: str, style: int, kind: str | None, content: Element | None) -> None:
        if spot not in self.cells:
            self.cells[spot] = markup.make(self.root, "c")
        cell = self.cells[spot]
        markup.remove(cell, "v", "is")
        cell.attrib = {"r": address(spot), "s": str(style)} | ({"t": kind} if kind else {})
        if content is not None:
            cell.insert(0, content)
        self.written[spot] = name

    def finish(self) -> None:
        """Put new cells and rows in the order that Excel insists on, and state the sheet's new size."""
        if not self.written or self._data is None:
            return
        by_row: dict[int, list[Element]] = defaultdict(list)
        for spot in sorted(self.cells):
            self.cells[spot].set("r", address(spot))
            by_row[spot[0]].append(self.cells[spot])
        for number in {row for row, _ in self.written}:
            row = self._rows.setdefault(number, markup.make(self.root, "row"))
            markup.remove(row, "c")
            row[:0] = by_row[number]
            row.attrib.pop("spans", None)
        for number, row in self._rows.items():
            row.set("r", str(number))
        self._data[:] = [self._rows[number] for number in sorted(self._rows)]
        rows, columns = zip(*self.cells, strict=True)
        for dimension in markup.children(self.root, "dimension"):
            dimension.set("ref", str(Area(min(rows), min(columns), max(rows), max(columns))))
