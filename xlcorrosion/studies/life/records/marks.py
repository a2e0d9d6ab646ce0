"""Suspensions that are marked in some other column than a status, found from the cells alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.place import Place
from xlcorrosion.model.sheet import quote, show
from xlcorrosion.model.table import Table
from xlcorrosion.studies.life.records.outcomes import sense

# A column with more labels than this names things, and does not sort them.
_MOST_LABELS = 8
# Failures do not come at one age. So many units at each are a test's end, or the day of a census.
_TIED = 3


@dataclass(frozen=True, eq=False)
class Mark:
    """Rows that may be suspensions. They are `said` to be by a known word, or `likely` from their ages."""

    place: Place
    header: str
    label: str
    rows: NDArray[np.bool_]
    said: bool = False
    likely: bool = False

    @property
    def described(self) -> str:
        if not self.header:
            return "the rows that share the greatest age"
        return f"the rows with {quote(self.label) if self.label else 'nothing'} under {quote(self.header)}"


def find_marks(table: Table, values: Floats, counts: Floats) -> list[Mark]:
    """For a table with no status: every way in which it may mark its suspensions, the surest first."""
    columns = [
        (each.place, each.header, ["" if cell is None else show(cell) for cell in each.cells], False)
        for each in table.spare
        if not each.settled
    ]
    if mode := table.columns.get("mode"):
        place = Place(table.place.file, table.place.sheet, table.place.row, mode.columns[0])
        texts = [text or mode.said.get(at, "") for at, text in enumerate(table.texts("mode"))]
        columns.append((place, mode.header, texts, True))
    if upper := table.columns.get("upper"):
        place = Place(table.place.file, table.place.sheet, table.place.row, upper.columns[0])
        columns.append(
            (place, upper.header, ["an age" if each > 0 else "" for each in table.numbers("upper")], False)
        )
    marks = [mark for column in columns for mark in _of_column(*column, values, counts)]
    last = values == values.max()
    if not last.all() and _are_tied(last, values, counts):
        marks.append(Mark(table.place, "", "", last))
    return sorted(marks, key=lambda mark: (not mark.said, not mark.likely))


def _of_column(
    place: Place, header: str, texts: list[str], is_mode: bool, values: Floats, counts: Floats
) -> Iterator[Mark]:
    """Among failure modes a word for a suspension is enough. Otherwise every label must be known."""
    senses = {label: sense(label) for label in dict.fromkeys(texts)}
    cells = np.array(texts, dtype=object)
    known = all(senses[label] for label in senses if label) and any(
        each != "suspended" for each in senses.values()
    )
    words = [label for label in senses if senses[label] == "suspended"]
    # "OK" or "C" beside blanks may be about anything.
    sure = [
        each
        for each in words
        if (known and "failed" in senses.values()) or ((known or is_mode) and len(each) > 2)
    ]
    if sure:
        yield Mark(place, header, sure[0], np.isin(cells, sure), said=True)
    elif len(senses) > 1:
        for label in (
            senses
            if len(senses) <= min(_MOST_LABELS, max(len(texts) / 2, 2))
            else [each for each in senses if each in ("", *words)]
        ):
            rows = np.asarray(cells == label)
            outlive = values[rows].min() >= values[~rows].max()
            yield Mark(place, header, label, rows, likely=bool(outlive and _are_tied(rows, values, counts)))


def _are_tied(rows: NDArray[np.bool_], values: Floats, counts: Floats) -> bool:
    """Whether these rows' units share their ages far more than the others' do."""
    own, others = (counts[each].sum() / np.unique(values[each]).size for each in (rows, ~rows))
    return bool(own >= _TIED * others)
