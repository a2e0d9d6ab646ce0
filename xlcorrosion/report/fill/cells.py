"""Writing values and tables into a sheet's cells, never over anything else."""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from xml.etree.ElementTree import Element

from xlcorrosion.model.questions import BadValue
from xlcorrosion.report.fill import markup
from xlcorrosion.report.fill.areas import Area, Spot, address
from xlcorrosion.report.fill.grid import Grid
from xlcorrosion.report.fill.placeholders import Request, Value, as_text
from xlcorrosion.report.fill.styles import DATE_FORMAT, Styles
from xlcorrosion.report.fill.texts import runs_of, text_of

LONGEST_TEXT = 32_767
# Before this day Excel's 1900 calendar is a day out, since it takes 1900 for a leap year.
_FIRST_DAY = date(1900, 3, 1)


@dataclass(frozen=True)
class Writer:
    styles: Styles
    uses_1904: bool

    def at_placeholder(self, grid: Grid, spot: Spot, request: Request) -> None:
        """Fill from a placeholder's cell: a table runs down and to the right."""
        rows = request.rows or [[None]]
        spots = _lay_out(grid, spot, len(rows), len(rows[0]))
        advice = f"make room, or ask for fewer rows, as in {{{{ {request.name} | first 10 }}}}"
        _check(grid, request, spots, [each for each in grid.fences if each[0].holds(spot)], advice, own=spot)
        self._write(grid, request, spots)

    def in_range(self, grid: Grid, area: Area, request: Request, end: str | None) -> None:
        """Fill a named range, all of which must be empty, so that no earlier row passes for a result."""
        height = len(_steps(grid, area, down=True))
        width = len(_steps(grid, area, down=False))
        if not request.is_table and (height, width) != (1, 1):
            raise BadValue(
                f'"{request.name}" is a single value, but its named range is {area}; name one cell'
            )
        request = request.cut(end, height) if end else request
        if len(request.columns) > width:
            raise BadValue(
                f'"{request.name}" has {len(request.columns)} columns, and its range {area} has {width}; '
                f"widen it, or name a range for each column, such as {request.name}.{request.columns[0].key}"
            )
        if len(request.rows) > height:
            raise BadValue(
                f'"{request.name}" has {len(request.rows):,} rows, and its range {area} has {height:,}; '
                f"lengthen it, or call it {request.name}.first to take the rows that fit"
            )
        spots = _lay_out(grid, area.corner, len(request.rows), len(request.columns))
        advice = "clear or move what is in the way, or rename the range if it is not meant to be filled"
        fences = [each for each in grid.fences if each[0].holds(area.corner)]
        _check(grid, request, spots, [(area, "its named range"), *fences], advice)
        for spot in sorted(filter(area.holds, grid.cells)):
            if grid.extent(spot).corner == spot and (why := grid.obstacle(spot)):
                raise BadValue(
                    f'the named range of "{request.name}" has {address(spot)}, which {why}; {advice}'
                )
        if spots:
            self._write(grid, request, spots)

    def text(self, grid: Grid, spot: Spot, name: str, string: Element, style: int) -> None:
        """Write text that may have several fonts. It is stored in the cell, and is never a formula."""
        text = text_of(string)
        if len(text) > LONGEST_TEXT:
            raise BadValue(f"the text has {len(text):,} characters, and a cell holds {LONGEST_TEXT:,}")
        markup.remove(string, "rPh", "phoneticPr")
        for element in string.iter():
            element.tag = markup.make(grid.root, markup.local(element)).tag
        string.tag = markup.make(grid.root, "is").tag
        for run in runs_of(string):
            run.set("xml:space", "preserve")
        style = self.styles.quoted(style) if text.startswith(tuple("=+-@")) else style
        grid.put(spot, name, style, "inlineStr", string)

    def _write(self, grid: Grid, request: Request, spots: list[list[Spot]]) -> None:
        models = [grid.style(spot) for spot in spots[0]]
        if not request.rows:
            grid.put(spots[0][0], request.name, models[0], None, None)
        for row, values in zip(spots, request.rows, strict=False):
            for spot, value, column, model in zip(row, values, request.columns, models, strict=True):
                style = grid.style(spot)
                if spot not in grid.cells and not request.headings:
                    style = style or model
                if request.decimals is not None and _is_number(value):
                    style = self.styles.with_format(style, f"{0:.{request.decimals}f}")
                self._value(grid, spot, request.name, value, style, column.number_format)

    def _value(self, grid: Grid, spot: Spot, name: str, value: Value, style: int, code: str | None) -> None:
        if isinstance(value, date) and (serial := self._serial(value)) is not None:
            style = style if self.styles.is_date(style) else self.styles.with_format(style, DATE_FORMAT)
            grid.put(spot, name, style, None, markup.make(grid.root, "v", f"{serial:.15g}"))
        elif isinstance(value, bool):
            grid.put(spot, name, style, "b", markup.make(grid.root, "v", str(int(value))))
        elif isinstance(value, int | float) and math.isfinite(value):
            if self.styles.is_date(style):
                raise BadValue(
                    f'"{name}" is a number, but {address(spot)} is formatted as a date; change its format'
                )
            if code and code not in ("General", "@") and self.styles.is_plain(style):
                style = self.styles.with_format(style, code)
            stored = str(value) if isinstance(value, int) else repr(float(value))
            grid.put(spot, name, style, None, markup.make(grid.root, "v", stored))
        elif value is None or value == "":
            grid.put(spot, name, style, None, None)
        else:
            string = markup.make(grid.root, "is")
            string.append(markup.make(grid.root, "t", markup.for_cell(as_text(value))))
            self.text(grid, spot, name, string, style)

    def _serial(self, day: date) -> float | None:
        """None for a day before the workbook's calendar begins."""
        moment = day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)
        epoch = datetime(1904, 1, 1) if self.uses_1904 else datetime(1899, 12, 30)
        if moment.date() < max(_FIRST_DAY, epoch.date()):
            return None
        return (moment - epoch) / timedelta(days=1)


def _is_number(value: Value) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _steps(grid: Grid, area: Area, *, down: bool) -> list[Spot]:
    """The cells along an area's left or top edge, with merged cells counted once."""
    steps, spot = [], area.corner
    while area.holds(spot):
        steps.append(spot)
        extent = grid.extent(spot)
        spot = (extent.bottom + 1, spot[1]) if down else (spot[0], extent.right + 1)
    return steps


def _lay_out(grid: Grid, corner: Spot, height: int, width: int) -> list[list[Spot]]:
    """A cell for each value. Cells merged as in the table's first cells count as one."""
    columns, rows = [corner[1]], [corner[0]]
    while len(columns) < width:
        columns.append(grid.extent((corner[0], columns[-1])).right + 1)
    while len(rows) < height:
        rows.append(grid.extent((rows[-1], corner[1])).bottom + 1)
    return [[(row, column) for column in columns] for row in rows[:height]]


def _check(
    grid: Grid,
    request: Request,
    spots: list[list[Spot]],
    fences: list[tuple[Area, str]],
    advice: str,
    own: Spot | None = None,
) -> None:
    for row in spots:
        for spot in row:
            why = grid.obstacle(spot, own=spot == own)
            why = why or next((f"is outside {what} {a}" for a, what in fences if not a.holds(spot)), None)
            if not why and grid.is_hidden(spot) and not grid.is_hidden(spots[0][0]):
                why = "is hidden"
            # Rows merged unlike the first column would put one record's value beside another's.
            if not why and grid.extent(spot).bottom > grid.extent(row[0]).bottom:
                why = f"is inside the merged cells {grid.extent(spot)}"
            if why and request.is_table:
                needed = Area(*spots[0][0], *spots[-1][-1])
                raise BadValue(
                    f'"{request.name}" does not fit: it needs {needed}, but {address(spot)} {why}; {advice}'
                )
            if why:
                remedy = "" if own else f"; {advice}"
                raise BadValue(f'"{request.name}" cannot go in this cell, which {why}{remedy}')
