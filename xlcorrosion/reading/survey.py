"""One sheet, divided into its tables and the settings around them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from xlcorrosion.model.problems import Place, Problem
from xlcorrosion.model.sheet import Sheet, quote
from xlcorrosion.model.words import words
from xlcorrosion.reading.asides import MARK
from xlcorrosion.reading.body import Body, sort_rows
from xlcorrosion.reading.grid import grid
from xlcorrosion.reading.headers import Binder, Header
from xlcorrosion.reading.lexicon import Lexicon
from xlcorrosion.reading.locate import locate
from xlcorrosion.reading.names import FALLBACK
from xlcorrosion.reading.numbers import is_number
from xlcorrosion.reading.pairs import Given, Pairs
from xlcorrosion.reading.wide import holds_stamp, lacks_day

# Settings stand near the top of a sheet or just under a table. A long list that is not ours is not searched.
_MOST_FREE_ROWS = 2000
_WALLS = frozenset(["wall", "thickness", "thk", "ut", "reading", "result", "espessura", "esp", "medida"])
_RECENT = frozenset(["latest", "last", "current", "retest", "atual", "ultima"])


@dataclass
class Survey:
    """`incomplete` are headers that begin one of our tables but lack a column that it needs."""

    sheet: Sheet
    tables: list[tuple[Header, Body]] = field(default_factory=list)
    incomplete: list[Header] = field(default_factory=list)
    given: list[Given] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    bare_dates: list[Place] = field(default_factory=list)


def survey(binder: Binder) -> Survey:
    sheet = binder.sheet
    found = Survey(sheet)
    claimed: dict[int, list[range]] = {}
    for region in locate(binder):
        header, body = region.header, sort_rows(sheet, region, binder.lexicon)
        span, free = header.span, set(body.free)
        for row in (*range(header.top, header.bottom + 1), *region.rows):
            if row not in free:
                claimed.setdefault(row, []).append(span)
        if header.lacks:
            found.incomplete.append(header)
        else:
            found.tables.append((header, body))
            _unread_columns(found, binder, header, body)
            _unheaded_column(found, header, body)
    outside = {}
    for row, cells in sheet.rows.items():
        spans = claimed.get(row, [])
        if not (spans and spans[0].start == 1 and spans[0].stop > len(cells)):
            numbered = enumerate(cells, start=1)
            loose = {
                at: cell for at, cell in numbered if cell is not None and not any(at in s for s in spans)
            }
            if loose:
                outside[row] = loose
            if len(outside) >= _MOST_FREE_ROWS:
                break
    pairs = Pairs(sheet, outside, binder.lexicon)
    found.given += pairs.given()
    found.warnings += pairs.doubts()
    found.bare_dates += pairs.bare_dates()
    return found


def unread_surveys(found: Survey, lexicon: Lexicon) -> Iterator[Problem]:
    """Dated tables of locations or tubes, with walls under a header that is not known."""
    labels = (match.field.key for each in found.given for match in lexicon.names_setting(each.label))
    dated = "inspection_date" in labels
    for header in found.incomplete:
        named = not header.keys.isdisjoint(("location", "point", "tube"))
        if header.layout.wide and named and (dated or "date" in header.keys) and "wall" not in header.keys:
            read = {column for column, _ in header.bound.values()}
            for column in sorted(header.parts.keys() - read):
                text = header.text(column)
                walled = not _WALLS.isdisjoint(words(text))
                if walled and is_number(found.sheet.cell(header.bottom + 1, column)):
                    message = (
                        f'{quote(text)} may hold readings, but is not a known header; head it "Wall", or end '
                        f'it with "{MARK}"'
                    )
                    yield Problem(found.sheet.place(header.bottom, column), message)
                    break


def _unheaded_column(found: Survey, header: Header, body: Body) -> None:
    """Numbers straight after the readings may be more of them, whose header was never written."""
    sheet, column, rows = found.sheet, header.span.stop, body.rows[:20]
    if header.layout.wide and column - 1 in header.measured and sheet.cell(header.bottom, column) is None:
        numbered = [row for row in rows if is_number(sheet.cell(row, column))]
        if 2 * len(numbered) > len(rows):
            where = sheet.place(numbered[0], column).within_file
            found.warnings.append(f"The numbers from {where} down were not read, as they have no header.")


def _unread_columns(found: Survey, binder: Binder, header: Header, body: Body) -> None:
    """A column named for a setting gives that setting, if it has one value throughout."""
    sheet = binder.sheet
    read = {*header.inspections, *(column for column, _ in header.bound.values())}
    wide = header.layout.wide
    names = next(names for layout, names in binder.lexicon.columns if layout is header.layout)
    unread = {at: cells for at, cells in header.parts.items() if at not in read}
    if header.layout.key == "thickness" and (positions := grid(unread, names, None)):
        found.warnings.append(
            f"The positions from {sheet.place(header.bottom, min(positions)).within_file} on were not "
            "read, as another column gives the wall. Remove that column to follow each position by itself."
        )
    for column in sorted(unread):
        text = header.text(column)
        where = f"{quote(text)} ({sheet.place(header.bottom, column).within_file})"
        filled = wide is not None and binder.below(header, column) is not None
        recent = filled and not _RECENT.isdisjoint(words(text))
        if wide and filled and header.inspections and lacks_day(header.parts[column], wide, names):
            message = f"{quote(text)} is not a whole date; write it like 2021-03-25"
            header.problems.append(Problem(sheet.place(header.bottom, column), message))
        elif filled and any(m.field.key == "wall" and m.rank == FALLBACK for m in names.matches(text)):
            found.warnings.append(
                f"{where} was not read, as another column gives the wall. If it is the thinnest reading or "
                'the limit, set "Wall column" or "Required wall column" to its header.'
            )
        elif filled and header.layout.key == "thickness" and {"pit", "pite"} & set(words(text)):
            found.warnings.append(f"{where} was not read: give the wall that remains under each pit.")
        elif header.inspections and (recent or any(map(holds_stamp, header.parts[column]))):
            found.warnings.append(f"{where} was not read; if it is an inspection, head it as the others are.")
