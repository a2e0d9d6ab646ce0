"""A row of a failure record, and what comes up while the rows are read."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, inform, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import squeeze

# The reader takes the word "unknown" for a blank, so a failure with no mode has this one.
UNKNOWN = "Unknown"
_ALL_MODES = {"all", "allmodes", "allfailuremodes", "overall", "todos", "todososmodos"}

# What a row tells of: a failure, something else, or the start or the end of a unit's watch.
Event = Literal["failure", "none", "start", "end"]


@dataclass(frozen=True)
class Record:
    """One row. It is `counted` if a Failures column gave its failures. `place` is the cell of its hours."""

    hours: float
    failures: int
    counted: bool
    mode: str | None
    date: date | None
    installation: str | None
    place: Place
    dated_at: Place
    event: Event = "failure"


@dataclass(frozen=True)
class Doubt:
    """Another reading of the record, with `fewer_hours` and `more_failures`, for one `installation` or all.

    Its question withholds if that reading passes the allowed probability. If not, it informs unless `quiet`.
    """

    question: Question
    fewer_hours: float = 0.0
    more_failures: int = 0
    quiet: bool = False
    installation: str | None = None


@dataclass
class Reading:
    """`spellings` has the first of each name, and `taken` the headers of the spare columns that were read."""

    refusals: list[Question] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    spellings: dict[tuple[str, str], str] = field(default_factory=dict)
    taken: list[Place] = field(default_factory=list)

    def refuse(self, code: str, place: Place, message: str, remedy: str = "") -> None:
        self.refusals.append(refuse(code, place, message, remedy))

    def inform(self, code: str, place: Place | None, message: str, remedy: str = "") -> None:
        self.questions.append(inform(code, place, message, remedy))

    def names(self, table: Table, key: str) -> list[str | None]:
        """A column of names, in which case and spacing make no difference."""
        kind = table.columns[key].field.label if key in table else key
        return [
            text
            and self.spellings.setdefault((kind, " ".join(text.casefold().replace("_", " ").split())), text)
            for text in table.texts(key)
        ]


def means_all(mode: str | None) -> bool:
    return squeeze(mode or "") in _ALL_MODES
