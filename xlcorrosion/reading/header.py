"""The header of a table: which kind it begins, and which column holds which field."""

from dataclasses import dataclass, field

from xlcorrosion.model.questions import Question
from xlcorrosion.model.schema import Layout
from xlcorrosion.model.sheet import Cell, show
from xlcorrosion.reading.names import Match
from xlcorrosion.reading.wide import Inspection

# A header's cells by column number, each column's from the top down.
Parts = dict[int, list[Cell]]


@dataclass(eq=False)
class Header:
    """`bound` gives each field's column. `inspections` are the columns of a wide table or a grid.

    It is `chosen` where the Study setting names its kind, and `torn` where two columns could be one field.
    The user has `passed_over` some of those. One that is unfinished may be, less some columns, a whole
    table of the study `otherwise`.
    """

    layout: Layout
    top: int
    bottom: int
    parts: Parts
    chosen: bool = False
    bound: dict[str, tuple[int, Match]] = field(default_factory=dict)
    inspections: dict[int, Inspection] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    passed_over: set[int] = field(default_factory=set)
    torn: bool = False
    otherwise: str | None = None

    def text(self, column: int) -> str:
        return " ".join(map(show, self.parts.get(column, ())))

    @property
    def span(self) -> range:
        return range(min(self.parts), max(self.parts) + 1)

    @property
    def read(self) -> set[int]:
        return {*self.inspections, *(column for column, _ in self.bound.values())}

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
    def item(self) -> str | None:
        """The field that names the things which this kind of table follows, such as locations."""
        layout = self.layout
        return next((key for key in layout.telling if key in layout.names and key in self.bound), None)

    @property
    def missing(self) -> list[tuple[str, ...]]:
        """The groups of columns of which the table needs one and has none."""
        keys, needs = self.keys, self.layout.needs
        if self.chosen:  # A group that repeats keys of the first only tells this kind from another.
            needs = (needs[0], *(group for group in needs[1:] if set(group).isdisjoint(needs[0])))
        return [group for group in needs if keys.isdisjoint(group)]

    @property
    def lacks(self) -> list[str]:
        """The same, each by its usual label."""
        return list(dict.fromkeys(self.layout.column(group[0]).label for group in self.missing))

    @property
    def is_telling(self) -> bool:
        return not self.layout.telling or not self.keys.isdisjoint(self.layout.telling)

    def yields_to(self, rival: "Header") -> bool:
        if rival.keys.isdisjoint(self.layout.yields_to) or rival.missing:
            return False
        return bool(self.missing) or not rival.keys.isdisjoint(self.layout.measured)

    @property
    def score(self) -> tuple[bool, int, int, bool]:
        """Of two ways to read the same cells, the better has the greater score."""
        units = [match.unit for _, match in self.bound.values()]
        units += [unit for each in self.inspections.values() for unit in (each.unit, each.stamp_unit)]
        named = sum(each.key != self.layout.measured[0] for each in self.inspections.values())
        stated = named + len(list(filter(None, units)))
        return not self.missing, len(self.bound) + len(self.inspections), stated, not self.torn
