"""What every study is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question
from xlcorrosion.model.schema import Layout
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import Unit
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Decision, Work

_UNJUDGED = Verdict(Status.NO_VERDICT, None, "")


@dataclass(frozen=True)
class Inputs:
    """An asset's tables of one kind, the asset's and the study's settings, and the day to judge from.

    `decisions` are its approved repairs, replacements and plugs. On a `trial` the ledger asks what unread
    cells would change, and only the jobs and the questions that withhold are looked at.
    """

    tables: tuple[Table, ...]
    settings: Settings
    today: Today
    decisions: tuple[Decision, ...] = ()
    trial: bool = False

    @property
    def as_of(self) -> date:
        """The day itself. A study that reads it is redone every night, so ask `today` where that will do."""
        return self.today.exactly()


@dataclass(frozen=True)
class Figure:
    """One of our results for each record, in the base unit of `unit`, and NaN where there is none.

    A date is its ordinal. The file's own figure counts when it is `worse` by over `rounding`, in that unit.
    An item fails where the figure is under its `limit`.
    """

    name: str
    values: NDArray[np.float64]
    unit: Unit | None
    worse: Literal["low", "high"]
    rounding: float
    is_date: bool = False
    limit: NDArray[np.float64] | None = None


@dataclass(frozen=True)
class Spot:
    """A place to measure. `names` are its cells under the headers that name it; lengths are in mm.

    `unit` is the one that its readings are written in, and `rate` is in mm a year.
    """

    item: str
    names: dict[str, str]
    due: date | None
    last_date: date | None
    last: float | None
    limit: float | None
    rate: float | None
    unit: Unit


@dataclass(frozen=True)
class Records:
    """A list of like JSON objects, held by column. A column that is itself Records gives nested objects."""

    columns: Mapping[str, "list[Any] | Records"]

    def __len__(self) -> int:
        return min(map(len, self.columns.values()), default=0)

    def listed(self) -> list[dict[str, Any]]:
        values = (each.listed() if isinstance(each, Records) else each for each in self.columns.values())
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*values, strict=True)]


@dataclass(frozen=True, kw_only=True)
class Findings(ABC):
    """A study's results. Each study adds its evidence as fields, for its charts and template to show.

    A study gives `work` and `questions`, and the gate makes the `verdict` of them. `conclusion` is the reason
    where there is no job. An analysis that sets no date never `judges`. `applied` are the decisions used.
    """

    work: tuple[Work, ...] = ()
    questions: tuple[Question, ...] = ()
    conclusion: str = ""
    judges: bool = True
    applied: tuple[Decision, ...] = ()
    verdict: Verdict = _UNJUDGED

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.sentence() for each in self.questions))

    def figures(self, table: Table) -> Iterable[Figure]:
        """Our results for each record of a table, against which the ledger holds the file's own."""
        return ()

    def uses(self, table: Table) -> Iterable[Place]:
        """The places of those spare columns that the study recognised by their values, and read."""
        return ()

    def closed(self, table: Table) -> Iterable[int]:
        """The records whose damage the study knows of, as their item is plugged or repaired or is a job."""
        return ()

    def spots(self) -> Iterable[Spot]:
        """The places to be measured again, for the field sheet."""
        return ()

    def failures_a_year(self) -> float | None:
        """By which the plan ranks a site's machines."""
        return None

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

    `companions` are further tables that it reads, under the same key.
    """

    title: str
    layout: Layout
    assess: Callable[[Inputs], Findings]
    companions: tuple[Layout, ...] = ()

    @property
    def key(self) -> str:
        return self.layout.key
