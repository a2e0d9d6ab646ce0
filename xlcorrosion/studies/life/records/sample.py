"""The units of a file, as the fit takes them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from xlcorrosion.methods import weibull
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question
from xlcorrosion.studies.life.records.marks import Mark
from xlcorrosion.studies.life.records.quantity import Quantity


@dataclass(frozen=True)
class Record:
    """One row: `count` units, watched from `entry`, that were suspended at `value` or failed by `upper`."""

    value: float
    suspended: bool
    count: float
    entry: float
    upper: float
    mode: str | None
    place: Place


@dataclass(frozen=True)
class Rival:
    """Another way to read a table with no status: it would `suspend` the rows of the `mark`, or fail them."""

    mark: Mark
    suspend: bool
    changed: dict[Place, bool]

    def applied(self, records: Sequence[Record]) -> list[Record]:
        return [replace(each, suspended=self.changed.get(each.place, each.suspended)) for each in records]


@dataclass
class Records:
    """`batches` keeps the file's order. A file that names no batch has one, named "".

    `taken` are the headers of the spare columns that gave the statuses.
    """

    quantity: Quantity
    batches: dict[str, list[Record]] = field(default_factory=dict)
    refusals: list[Question] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    rivals: list[Rival] = field(default_factory=list)
    taken: list[Place] = field(default_factory=list)


def sample_of(records: Sequence[Record]) -> weibull.Sample:
    columns = ((each.value, each.suspended, each.count, each.entry, each.upper) for each in records)
    return weibull.sample(*zip(*columns, strict=True))
