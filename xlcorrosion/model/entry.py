"""A line of the ledger."""

from dataclasses import dataclass

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question


@dataclass(frozen=True)
class Entry:
    """A range that no study read. It is harmless by a `rule`, unless it has `questions`.

    `what` is its header, or its first words.
    """

    place: Place
    what: str
    rule: str
    questions: tuple[Question, ...] = ()

    @property
    def is_open(self) -> bool:
        return bool(self.questions)
