"""What a list says of a tube at one time: a wall, or a word."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from xlcorrosion.model.place import Place
from xlcorrosion.studies.tubes.records.codes import Code
from xlcorrosion.studies.tubes.records.names import Spot, key_of, spot_of, titled


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    """`date` and `age` (days) are as its own row gives them. `cell` is `place` as the report words it."""

    place: Place
    cell: str
    tube: str | None
    date: datetime.date | None
    age: float | None

    @cached_property
    def key(self) -> str:
        """The tube's identity. One with no name is known only by its cell."""
        return key_of(self.tube or self.cell)

    @property
    def item(self) -> str:
        return titled(self.tube) if self.tube else self.cell

    @property
    def where(self) -> str:
        return f"{self.item}, {self.cell}" if self.tube else self.cell

    @property
    def spot(self) -> Spot | None:
        return spot_of(self.tube) if self.tube else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading(Entry):
    """A wall in mm. One that is not `sized`, as for NDD or a loss of <20, is the least that it can be.

    `measure` is the key of the column that gave it, and `timed_at` the cell of its date or age.
    """

    wall: float
    sized: bool
    measure: str
    timed_at: Place


@dataclass(frozen=True, eq=False, kw_only=True)
class Mark(Entry):
    """Anything else that is said of a tube, in the words of `text`."""

    code: Code
    text: str
