"""What every study is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from xlcorrosion.model.schema import Layout
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import Unit
from xlcorrosion.model.verdict import Verdict


@dataclass(frozen=True)
class Inputs:
    """A file's tables of one kind, the asset's and the study's settings, and the day to judge from."""

    tables: tuple[Table, ...]
    settings: Settings
    today: Today

    @property
    def as_of(self) -> date:
        """The day itself. A study that reads it is redone every night, so ask `today` where that will do."""
        return self.today.exactly()


@dataclass(frozen=True)
class Records:
    """A list of like JSON objects, held by column. A column that is itself Records gives nested objects."""

    columns: Mapping[str, "list[Any] | Records"]

    def __len__(self) -> int:
        return min(map(len, self.columns.values()), default=0)

    def listed(self) -> list[dict[str, Any]]:
        values = (each.listed() if isinstance(each, Records) else each for each in self.columns.values())
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*values, strict=True)]


@dataclass(frozen=True)
class Findings(ABC):
    """A study's results. Each study adds its evidence as fields, for its charts and template to show."""

    verdict: Verdict
    warnings: tuple[str, ...]

    def rests_on(self, table: Table) -> bool:
        """Whether the report should set out this table's columns. A superseded inspection's it need not."""
        return True

    def shown_units(self) -> dict[str, Unit]:
        """The user's own unit for each of the JSON's, by the latter's symbol, such as "mm"."""
        return {}

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The study's entry in the JSON report: plain values, lengths in mm and pressures in MPa."""

    def to_json_by_column(self) -> dict[str, Any]:
        """The same, but a list that can be very long may be Records, which is quicker to write."""
        return self.to_json()


@dataclass(frozen=True)
class Study:
    """A kind of table and how to assess it. `assess` raises InputError, with every problem that it finds.

    `companions` are further tables that it reads, under the same key. A study that only informs, and so
    never `judges`, does not govern a file that holds another.
    """

    title: str
    layout: Layout
    assess: Callable[[Inputs], Findings]
    companions: tuple[Layout, ...] = ()
    judges: bool = True

    @property
    def key(self) -> str:
        return self.layout.key
