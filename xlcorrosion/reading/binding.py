"""Which column of a header holds which field, for one kind of table."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from xlcorrosion.model.place import column_letters
from xlcorrosion.model.questions import refuse
from xlcorrosion.model.schema import Grid, Kind, Measure
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import Cell, Sheet, quote
from xlcorrosion.model.units import FRACTION, PERCENT, Unit, find_unit
from xlcorrosion.model.words import BRACKETS, squeeze
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.grid import find_grid
from xlcorrosion.reading.header import Header
from xlcorrosion.reading.lexicon import Lexicon, hint_key
from xlcorrosion.reading.names import FALLBACK, FORMAT_HINT, NAME, Match, Vocabulary
from xlcorrosion.reading.numbers import is_number, own_unit
from xlcorrosion.reading.periods import is_period
from xlcorrosion.reading.wide import inspection


@dataclass(frozen=True)
class Binder:
    """Reads the headers of one sheet. `hints` are the settings that choose a study, a column or a unit.

    `likely` is the study that the rest of the file suggests for a table whose items have no known header.
    `beside` are the studies of which the file has a whole table, and so may have auxiliary ones.
    """

    sheet: Sheet
    lexicon: Lexicon
    hints: Settings
    likely: str | None = None
    beside: Collection[str] = ()

    def bind(self, header: Header, names: Vocabulary) -> Header:
        layout = header.layout
        candidates: dict[str, list[tuple[int, Match]]] = {}
        for column, cells in header.parts.items():
            if self.lexicon.ignores(header.text(column)):
                continue
            if match := self._match(header, column, names):
                candidates.setdefault(match.field.key, []).append((column, match))
            elif layout.wide and (found := inspection(cells, layout.wide, names)):
                unit = found.unit or self._hinted_unit(layout.column(found.key).label)
                stamp_unit = found.stamp_unit or self._hinted_unit(layout.column(found.stamp_key).label)
                header.inspections[column] = replace(found, unit=unit, stamp_unit=stamp_unit)
        for key, rivals in candidates.items():
            if chosen := self._choose(header, rivals):
                header.bound[key] = chosen
        for key, (column, match) in list(header.bound.items()):
            # Such as a loss in % beside the wall in mm, which is wanted only if nothing else serves.
            if not match.unit_fits:
                del header.bound[key]
                if any(key in group and not header.keys & set(group) for group in layout.needs):
                    header.bound[key] = column, match
        if layout.grid:
            self._settle_grid(header, layout.grid, names)
        for key, *needed in layout.beside:
            if header.keys.isdisjoint(needed):
                header.bound.pop(key, None)
        if layout.wide and not any(each.stamp_key in layout.names for each in header.inspections.values()):
            self._settle_wide(header, [*layout.wide.values], [layout.wide.date, layout.wide.age])
        return header

    def _settle_grid(self, header: Header, grid: Grid, names: Vocabulary) -> None:
        """A grid gives the readings of a table that has no others, or whose column the user has put in it."""
        layout, held = header.layout, header.bound.get(grid.value)
        others = {at for key, (at, _) in header.bound.items() if key != grid.value}
        free = {
            at: cells
            for at, cells in header.parts.items()
            if at not in others and not self.lexicon.ignores(header.text(at))
        }
        values = layout.wide.values if layout.wide else (grid.value,)
        found = find_grid(free, grid, values, names, self._hinted_unit(layout.column(grid.value).label))
        found = {
            at: each
            for at, each in found.items()
            if Match(layout.column(each.key), each.unit, NAME).unit_fits
        }
        if len(found) < 2 or grid.position in header.bound or (held and held[0] not in found):
            return
        if header.inspections.keys() - found.keys():
            return
        if not any(key in group for key in layout.names for group in layout.needs):
            # With no rows of items, the columns are the items, and must be said to be: "Tube 1".
            stems = {each.stamp.rstrip("0123456789 #-_.") for each in found.values()}
            told = any(match.field.key == grid.position for stem in stems for match in names.matches(stem))
            if not (told or held or header.chosen):
                return
        header.bound.pop(grid.value, None)
        header.questions = [
            each for each in header.questions if each.subject != layout.column(grid.value).label
        ]
        header.inspections, header.torn = found, False

    def _settle_wide(self, header: Header, values: list[str], stamps: list[str | None]) -> None:
        """A table is wide or long, never both. A corner cell may say what the other headers are."""
        if not header.bound.keys().isdisjoint(
            values
        ):  # Beside a column of readings, "Wall 2019" is no survey.
            header.inspections = {
                at: each for at, each in header.inspections.items() if not is_period(each.stamp)
            }
        if not header.inspections:
            return
        for key in [key for key in (*values, *stamps) if key in header.bound]:
            column, match = header.bound[key]
            if key in values and is_number(self.below(header, column)) and match.unit_fits:
                message = f"{quote(header.text(column))} has no date or age, as the columns beside it have"
                remedy = 'if it is the limit, head it "Required wall"' * (match.rank == FALLBACK)
                header.questions.append(
                    refuse("undated-column", self.sheet.place(header.bottom, column), message, remedy)
                )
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
            message = f"the header says {over.symbol} but the row under it says {under.symbol}"
            header.questions.append(
                refuse("two-units", self.sheet.place(header.bottom, column), message, "keep one")
            )

    def _choose(self, header: Header, rivals: list[tuple[int, Match]]) -> tuple[int, Match] | None:
        """The one column that holds a field, of those whose headers name it."""
        wanted = rivals[0][1].field
        named = squeeze(self.hints.text(hint_key(wanted.label, "column")) or "")
        ranks = [
            (
                named not in map(squeeze, (column_letters(column), header.text(column))),
                match.rank,
                not match.unit_fits,
            )
            for column, match in rivals
        ]
        best = [rival for rival, rank in zip(rivals, ranks, strict=True) if rank == min(ranks)]
        if not min(ranks)[0]:
            header.passed_over |= {at for at, match in rivals if match.rank <= NAME} - {best[0][0]}
        filled = [
            rival for rival in best if self.below(header, rival[0], lambda cell: cell is not None) is not None
        ]
        best = filled or best[:1]
        if len(best) > 1 and wanted.lenient:
            return None
        if len(best) > 1:
            header.torn = True
            both = " and ".join(f"{quote(header.text(at))} ({column_letters(at)})" for at, _ in best)
            remedy = f'set "{wanted.label} column" to the right letter'
            if wanted.key in header.layout.measured and header.layout.wide:
                remedy += ", or if all are readings, put them in one column"
            place, message = (
                self.sheet.place(header.bottom, best[1][0]),
                f"{both} could each be the {wanted.label}",
            )
            header.questions.append(refuse("which-column", place, message, remedy, wanted.label))
        return best[0]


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
