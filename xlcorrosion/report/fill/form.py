"""Finding every placeholder and named range of a form, and filling them all or none."""

import copy
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from xml.etree.ElementTree import Element
from xml.parsers.expat import ExpatError

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import BadValue, InputError, Question, refuse
from xlcorrosion.report.fill import caches, markup
from xlcorrosion.report.fill.areas import REFERENCE, Area, Spot, sheet_and_area
from xlcorrosion.report.fill.cells import Writer
from xlcorrosion.report.fill.grid import Grid
from xlcorrosion.report.fill.package import Package
from xlcorrosion.report.fill.placeholders import PLACEHOLDER, Offer
from xlcorrosion.report.fill.styles import Styles
from xlcorrosion.report.fill.texts import Wording, fill_header, fill_runs, text_of

_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, LookupError, ValueError, RuntimeError)
_DRAWN = ("drawing", "chart", "chartEx", "chartUserShapes")


@dataclass(frozen=True)
class Filled:
    """The new workbook, and how many placeholders and named ranges were filled."""

    content: bytes
    count: int


def fill_form(name: str, content: bytes, offer: Offer) -> Filled:
    """Fill the form that has this file name and content. Raises InputError with all of its problems."""
    try:
        return _Form(name, Package(name, content), offer).fill()
    except _DAMAGE as error:
        raise InputError.at(
            Place(name),
            f"the form is damaged, only partly copied, or not an Excel workbook ({error}); "
            "open it in Excel and save it again",
        ) from error


class _Form:
    def __init__(self, name: str, package: Package, offer: Offer) -> None:
        self.name, self.package, self.offer = name, package, offer
        self.problems: list[Question] = []
        self.count = 0
        (self.main,) = package.related("", "officeDocument").values()
        self.workbook = package.tree(self.main)
        self.names = list(markup.descendants(self.workbook, "definedName"))
        self.writer = Writer(
            Styles(package.trees(self.main, "styles")[0]),
            markup.is_set(markup.child(self.workbook, "workbookPr"), "date1904"),
        )
        self.grids: dict[str, Grid] = {}
        self.drawings: list[tuple[Grid, Element]] = []
        self.table_names: list[str] = []
        self._read_sheets()

    def _read_sheets(self) -> None:
        package = self.package
        strings = [
            si for tree in package.trees(self.main, "sharedStrings") for si in markup.children(tree, "si")
        ]
        parts = package.related(self.main, "worksheet", "chartsheet")
        for sheet in markup.children(markup.child(self.workbook, "sheets"), "sheet"):
            link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
            if part := parts.get(link):
                tables = package.trees(part, "table")
                self.table_names += [table.attrib["displayName"] for table in tables]
                grid = Grid(Place(self.name, sheet.attrib["name"]), package.tree(part), strings, tables)
                self.grids[sheet.attrib["name"].lower()] = grid
                drawn = list(package.related(part, *_DRAWN).values())
                for each in drawn:
                    drawn += [more for more in package.related(each, *_DRAWN).values() if more not in drawn]
                self.drawings += [(grid, package.tree(each)) for each in drawn]
        for name in self.names:
            if name.get("name") == "_xlnm.Print_Area" and "(" not in REFERENCE.sub("", name.text or ""):
                for title, area in map(sheet_and_area, REFERENCE.finditer(name.text or "")):
                    if title.lower() in self.grids:
                        self.grids[title.lower()].fences.append((area, "the print area"))

    def fill(self) -> Filled:
        for grid in self.grids.values():
            for spot in sorted(grid.cells):
                if spot not in grid.written:
                    with self._noting(grid.at(spot)):
                        self._cell(grid, spot)
            self._headers(grid)
        for name in self.names:
            self._named_range(name.attrib["name"], (name.text or "").strip())
        for grid, drawing in self.drawings:
            self._drawing(grid, drawing)
        if self.problems:
            raise InputError(self.problems)
        if not self.count:
            message = "the form has no placeholder such as {{ tag }}, and no range named for a result"
            raise InputError.at(Place(self.name), message)
        for grid in self.grids.values():
            grid.finish()
        if any(grid.written for grid in self.grids.values()):
            self._forget_results()
        return Filled(self.package.as_workbook(), self.count)

    @contextmanager
    def _noting(self, place: Place, within: str = "") -> Iterator[None]:
        try:
            yield
        except BadValue as error:
            self.problems.append(refuse("form", place, f"{within}{error}"))

    def _wording(self, place: Place, within: str, escape: Callable[[str], str]) -> Wording:
        def wording(found: re.Match[str]) -> str:
            self.count += 1
            with self._noting(place, within):
                return escape(self.offer.for_placeholder(found).text())
            return ""

        return wording

    def _cell(self, grid: Grid, spot: Spot) -> None:
        if any(re.search(r"\{\{.*\}\}", f.text or "") for f in markup.children(grid.cells[spot], "f")):
            raise BadValue("a formula cannot hold a placeholder; put it in a cell that the formula refers to")
        string = grid.string(spot)
        if string is None or "{{" not in (text := text_of(string).strip()):
            return
        if grid.extent(spot).corner != spot:
            return  # left behind by merging, and never shown
        if (found := PLACEHOLDER.match(text)) and found[0] == text:
            self.count += 1
            self.writer.at_placeholder(grid, spot, self.offer.for_placeholder(found))
        elif why := grid.obstacle(spot, own=True):
            raise BadValue(f"a placeholder cannot go in this cell, which {why}")
        else:
            string = copy.deepcopy(string)
            fill_runs(string, self._wording(grid.at(spot), "", markup.for_cell))
            self.writer.text(grid, spot, text, string, grid.style(spot))

    def _headers(self, grid: Grid) -> None:
        for group in markup.descendants(grid.root, "headerFooter"):
            for element in group:
                if element.text and "{{" in element.text:
                    within = f"in the page {markup.local(element)[-6:].lower()}, "
                    with self._noting(grid.place, within):
                        element.text = fill_header(element.text, self._wording(grid.place, within, str))

    def _drawing(self, grid: Grid, root: Element) -> None:
        shapes = markup.children(root, "twoCellAnchor", "oneCellAnchor", "absoluteAnchor", "AlternateContent")
        for shape in shapes or [root]:
            place = grid.place
            if (corner := next(markup.descendants(shape, "from"), None)) is not None and shapes:
                row, column = (int(markup.children(corner, each)[0].text or 0) + 1 for each in ("row", "col"))
                place = grid.at((row, column))
            wording = self._wording(
                place, "in a text box, " if shapes else "in a chart, ", markup.for_drawing
            )
            for paragraph in markup.descendants(shape, "p"):
                fill_runs(paragraph, wording)

    def _named_range(self, name: str, refers_to: str) -> None:
        reference = REFERENCE.fullmatch(refers_to)
        title, area = sheet_and_area(reference) if reference else ("", None)
        grid = self.grids.get(title.lower())
        with self._noting(grid.at(area.corner) if grid and area else Place(self.name), f"range {name}: "):
            if not (asked := self.offer.for_range(name)):
                return
            request, end = asked
            if grid is None or area is None:
                if self.offer.claims(name) or "#REF!" in refers_to:
                    raise BadValue(f"it refers to {refers_to}, which is not one block of this form's cells")
                return
            if grid.written.get(area.corner) == request.name:  # by its placeholder, or under a second name
                below = grid.written.get((area.bottom + 1, area.left))
                if request.is_table and below == request.name:
                    raise BadValue(f'"{request.name}" runs past the end of its range {area}')
                return
            if not self.offer.claims(name) and _is_forms_own(grid, area):
                return
            self.count += 1
            self.writer.in_range(grid, area, request, end)

    def _forget_results(self) -> None:
        names = [name.attrib["name"] for name in self.names] + self.table_names
        stale = caches.Staleness(list(self.grids.values()), names)
        for grid in stale.grids:
            caches.forget_results(grid)
        for _, drawing in self.drawings:
            caches.forget_drawn(drawing, stale)
        for pivot in self.package.trees(self.main, "pivotCacheDefinition"):
            if any(source.get("type") == "worksheet" for source in markup.children(pivot, "cacheSource")):
                pivot.set("refreshOnLoad", "1")
        caches.recalculate_on_opening(self.workbook)


def _is_forms_own(grid: Grid, area: Area) -> bool:
    """Whether a range is a list or a formula, and so only happens to be called "status" or "site"."""
    is_one_cell = grid.extent(area.corner).holds((area.bottom, area.right))
    return not is_one_cell or bool(markup.children(grid.cells.get(area.corner), "f"))
