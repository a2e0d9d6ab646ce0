"""Which kind of table some header cells begin, and which column holds which field."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from xlcorrosion.model.problems import Problem, column_letters
from xlcorrosion.model.schema import Kind, Layout, Measure
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import Cell, Sheet, quote, show
from xlcorrosion.model.units import FRACTION, PERCENT, Unit, find_unit
from xlcorrosion.model.words import BRACKETS, squeeze
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.grid import grid
from xlcorrosion.reading.lexicon import Lexicon, hint_key
from xlcorrosion.reading.names import FALLBACK, FORMAT_HINT, USER, Match, Vocabulary
from xlcorrosion.reading.numbers import is_number, own_unit
from xlcorrosion.reading.wide import Inspection, inspection

# A header's cells by column number, each column's from the top down.
Parts = dict[int, list[Cell]]


@dataclass
class Header:
    """`bound` gives each field's column. `inspections` are the columns of a wide table."""

    layout: Layout
    top: int
    bottom: int
    parts: Parts
    bound: dict[str, tuple[int, Match]] = field(default_factory=dict)
    inspections: dict[int, Inspection] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    torn: bool = False  # whether two columns could each be one field

    def text(self, column: int) -> str:
        return " ".join(map(show, self.parts.get(column, ())))

    @property
    def span(self) -> range:
        return range(min(self.parts), max(self.parts) + 1)

    @property
    def measured(self) -> list[int]:
        """The columns that hold the readings."""
        return [*self.inspections, *(self.bound[key][0] for key in self.layout.measured if key in self.bound)]

    @property
    def keys(self) -> set[str]:
        return {
            *self.bound,
            *(key for each in self.inspections.values() for key in (each.key, each.stamp_key)),
        }

    @property
    def lacks(self) -> list[str]:
        """What the table still needs, in words."""
        groups = (group for group in self.layout.needs if not self.keys & set(group))
        return [
            " or ".join(dict.fromkeys(self.layout.column(key).label for key in group)) for group in groups
        ]

    @property
    def is_telling(self) -> bool:
        return not self.layout.telling or not self.keys.isdisjoint(self.layout.telling)

    def yields_to(self, rival: "Header") -> bool:
        if rival.keys.isdisjoint(self.layout.yields_to) or rival.lacks:
            return False
        return bool(self.lacks) or not rival.keys.isdisjoint(self.layout.measured)

    @property
    def score(self) -> tuple[bool, int, int, bool]:
        """Of two ways to read the same cells, the better has the greater score."""
        units = [match.unit for _, match in self.bound.values()]
        units += [unit for each in self.inspections.values() for unit in (each.unit, each.stamp_unit)]
        named = sum(each.key != self.layout.measured[0] for each in self.inspections.values())
        stated = named + len(list(filter(None, units)))
        return not self.lacks, len(self.bound) + len(self.inspections), stated, not self.torn


@dataclass(frozen=True)
class Binder:
    """Reads the headers of one sheet. `hints` are the settings that choose a study, a column or a unit."""

    sheet: Sheet
    lexicon: Lexicon
    hints: Settings

    def best(self, top: int, bottom: int, parts: Parts) -> Header | None:
        """The layout that explains the most columns, with a problem where the choice is not safe."""
        found = [
            self._bind(Header(layout, top, bottom, parts), names) for layout, names in self.lexicon.columns
        ]
        chosen = squeeze(self.hints.text("study") or "")
        found = [each for each in found if squeeze(each.layout.key) == chosen and not each.lacks] or found
        found = [each for each in found if not any(map(each.yields_to, found))]
        found.sort(key=lambda header: (len(header.keys), not header.lacks), reverse=True)
        if not found or not found[0].keys:
            return None
        complete = [header for header in found if not header.lacks]
        if not complete:
            return found[0]
        found = [each for each in found if not each.lacks or each.is_telling]
        best, place = complete[0], self.sheet.place(bottom)
        rivals = {each.layout.key for each in complete if len(each.keys) == len(best.keys)}
        if found[0].lacks and found[0].layout.key != best.layout.key:
            remedy = f'add it, or set "Study" to {best.layout.key} if the table is of that kind'
            best.problems = [Problem(place, f"{lacking(found[0])}; {remedy}")]
        elif len(rivals) > 1:
            message = f'these headers fit {" and ".join(sorted(rivals))} alike; set "Study" to one of them'
            best.problems = [Problem(place, message)]
        return best

    def _bind(self, header: Header, names: Vocabulary) -> Header:
        layout = header.layout
        candidates: dict[str, list[tuple[int, Match]]] = {}
        for column, cells in header.parts.items():
            if match := self._match(header, column, names):
                candidates.setdefault(match.field.key, []).append((column, match))
            elif layout.wide and (found := inspection(cells, layout.wide, names)):
                unit = found.unit or self._hinted_unit(layout.column(found.key).label)
                stamp_unit = found.stamp_unit or self._hinted_unit(layout.column(found.stamp_key).label)
                header.inspections[column] = replace(found, unit=unit, stamp_unit=stamp_unit)
        for key, rivals in candidates.items():
            header.bound[key] = self._choose(header, rivals)
        for key, (column, match) in list(header.bound.items()):
            # Such as a loss in % beside the wall in mm, which is wanted only if nothing else serves.
            if not match.unit_fits:
                del header.bound[key]
                if any(key in group and not header.keys & set(group) for group in layout.needs):
                    header.bound[key] = column, match
        for key, *needed in layout.beside:
            if header.bound.keys().isdisjoint(needed):
                header.bound.pop(key, None)
        if layout.wide:
            self._settle_wide(header, [*layout.wide.values], [layout.wide.date, layout.wide.age])
        if layout.key == "thickness" and not header.inspections:
            self._settle_grid(header, names)
        return header

    def _settle_grid(self, header: Header, names: Vocabulary) -> None:
        """A grid gives the walls of locations that have no others. Numbers next to it may be more of it."""
        if header.keys.isdisjoint(("location", "point")) or header.keys & {
            "wall",
            "previous_wall",
            "position",
        }:
            return
        read = {column for column, _ in header.bound.values()}
        unread = {at: cells for at, cells in header.parts.items() if at not in read}
        found = grid(unread, names, self._hinted_unit("Wall"))
        others = {at: header.text(at) for at in unread if at not in found}
        named = (
            m for _, each in self.lexicon.columns for text in others.values() for m in each.matches(text)
        )
        if not found or any(match.field.key in header.layout.yields_to for match in named):
            return
        header.inspections = found
        for at, text in others.items():
            if min(found) - 1 <= at <= max(found) + 1 and self.below(header, at) is not None:
                message = (
                    f"{quote(text)} may be one more position of the grid; head it as the others are, "
                    "or if it holds no readings, move it away from them"
                )
                header.problems.append(Problem(self.sheet.place(header.bottom, at), message))

    def _settle_wide(self, header: Header, values: list[str], stamps: list[str | None]) -> None:
        """A table is wide or long, never both. A corner cell may say what the other headers are."""
        if not header.inspections:
            return
        for key in [key for key in (*values, *stamps) if key in header.bound]:
            column, match = header.bound[key]
            if key in values and is_number(self.below(header, column)) and match.unit_fits:
                message = f"{quote(header.text(column))} has no date or age, as the columns beside it have"
                message += '; if it is the limit, head it "Required wall"' * (match.rank == FALLBACK)
                header.problems.append(Problem(self.sheet.place(header.bottom, column), message))
            del header.bound[key]
            for at, each in header.inspections.items():
                if key in values:
                    header.inspections[at] = replace(each, key=key, unit=each.unit or match.unit)
                elif key == stamps[1] and is_number(each.stamp):
                    header.inspections[at] = replace(each, stamp_key=key, stamp_unit=match.unit)

    def below(self, header: Header, column: int, wanted: Callable[[Cell], bool] = is_number) -> Cell:
        """The first such cell a little way under a header."""
        cells = (self.sheet.cell(row, column) for row in range(header.bottom + 1, header.bottom + 200))
        return next(filter(wanted, cells), None)

    def _hinted_unit(self, label: str) -> Unit | None:
        return find_unit(self.hints.text(hint_key(label, "unit")) or "")

    def _match(self, header: Header, column: int, names: Vocabulary) -> Match | None:
        cells = header.parts[column]
        if not all(isinstance(cell, str) for cell in cells):
            return None
        matches = next(filter(None, map(names.matches, _spellings(cells))), [])
        if not matches:
            return None
        hinted = self._hinted_unit(matches[0].field.label)
        if hinted == FRACTION and matches[0].unit == PERCENT:  # as a sheet stores a percentage
            matches = [replace(match, unit=hinted) for match in matches]
        self._check_units_row(header, column, names)
        unit = matches[0].unit or hinted
        matches = [replace(match, unit=match.unit or unit) for match in matches]
        if len({match.field.kind is Kind.DATE for match in matches}) > 1:  # such as Replaced: when, or yes
            dated = self.below(header, column, is_date) is not None
            matches = [match for match in matches if (match.field.kind is Kind.DATE) == dated]
        if len(matches) > 1:  # one name for two fields, such as a depth as a share or a length
            shown = unit or own_unit(self.below(header, column))
            fitting = [each for each in matches if replace(each, unit=shown).unit_fits]
            assumable = [
                each for each in fitting if isinstance(each.field.kind, Measure) and each.field.kind.si
            ]
            matches = (fitting if shown else assumable) or matches
        return matches[0]

    def _check_units_row(self, header: Header, column: int, names: Vocabulary) -> None:
        *upper, last = header.parts[column]
        under = find_unit(last.strip("()[] "))
        over = next((match.unit for match in names.matches(" ".join(upper))), None)
        if under and over and under != over:
            message = f"the header says {over.symbol} but the row under it says {under.symbol}; keep one"
            header.problems.append(Problem(self.sheet.place(header.bottom, column), message))

    def _choose(self, header: Header, rivals: list[tuple[int, Match]]) -> tuple[int, Match]:
        """The one column that holds a field, of those whose headers name it."""
        wanted = rivals[0][1].field
        letter = (self.hints.text(hint_key(wanted.label, "column")) or "").upper()
        ranks = [
            (USER - 1 if column_letters(column) == letter else match.rank, not match.unit_fits)
            for column, match in rivals
        ]
        best = [rival for rival, rank in zip(rivals, ranks, strict=True) if rank == min(ranks)]
        filled = [
            rival for rival in best if self.below(header, rival[0], lambda cell: cell is not None) is not None
        ]
        best = filled or best[:1]
        if len(best) > 1:
            header.torn = True
            both = " and ".join(f"{quote(header.text(at))} ({column_letters(at)})" for at, _ in best)
            message = (
                f'{both} could each be the {wanted.label}; set "{wanted.label} column" to the right letter'
            )
            if wanted.key in header.layout.measured and header.layout.wide:
                message += ", or if all are readings, put them in one column"
            header.problems.append(Problem(self.sheet.place(header.bottom, best[1][0]), message))
        return best[0]


def lacking(header: Header) -> str:
    columns = " or for ".join(header.lacks)
    return f"this looks like a {header.layout.key} table, but it has no column for {columns}"


def _spellings(cells: list[str]) -> list[str]:
    """The names that a column's stacked header cells may spell, the likeliest first."""
    *upper, last = cells
    if not upper:
        return cells
    bare = last.strip("()[] ")
    if find_unit(bare) or FORMAT_HINT.fullmatch(bare):
        with_unit = [f"{name} ({bare})" for name in _spellings(upper)]
        return [" ".join(cells), *with_unit, last] if len(bare) > 3 and bare.isalpha() else with_unit
    band = " ".join(upper)
    units = " ".join(found[0] for found in BRACKETS.finditer(band) if find_unit(found[0][1:-1]))
    return [f"{band} {last}", f"{last} {band}", last if BRACKETS.search(last) else f"{last} {units}".strip()]
