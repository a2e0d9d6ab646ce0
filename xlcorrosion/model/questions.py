"""The one way in which anything doubtful about a user's data is told."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from xlcorrosion.model.place import Place
from xlcorrosion.model.remedies import REVIEW


class Effect(StrEnum):
    """Gravest first."""

    REFUSE = "refuse"  # the asset cannot be assessed
    WITHHOLD = "withhold"  # it is assessed, but is not `ok`
    INFORM = "inform"


# Codes that start so say that something is missing, without which a part of the asset is not judged at all.
_LACKS = ("no-", "missing-", "never-read", "not-read-", "too-few-", "all-inactive", "file-lost")
PAST_LIMIT = "deferred-past-limit"


@dataclass(frozen=True)
class Question:
    """`code` is stable between releases. `message` and `remedy` are clauses, with no full stop.

    The plan groups questions by their remedy, so it holds nothing that is peculiar to one file, such as a
    row or a reading. `subject` is the header, item or setting in question. `evidence` stands for any cells
    that the message does not quote, so that a review lapses when they change.

    >>> print(refuse("not-a-number", Place("a.csv", None, 3, 2), '"1.2.3" is not a number', "correct it"))
    a.csv, B3: "1.2.3" is not a number; correct it
    """

    code: str
    effect: Effect
    place: Place | None
    message: str
    remedy: str = ""
    subject: str = ""
    evidence: str = ""

    @property
    def text(self) -> str:
        return "; ".join(filter(None, [self.message, self.remedy]))

    @property
    def is_reviewable(self) -> bool:
        """A review settles a doubt. It cannot stand in for what is missing or refused, nor move a limit."""
        lacks = self.effect is Effect.WITHHOLD and self.code.startswith((*_LACKS, PAST_LIMIT))
        return not lacks and self.effect is not Effect.REFUSE

    @property
    def advice(self) -> str:
        """The remedy, where the message leaves it unsaid as plain."""
        if self.remedy or self.effect is Effect.INFORM:
            return self.remedy
        return REVIEW if self.is_reviewable else "correct the file"

    @property
    def mark(self) -> str:
        """Changes when the cells in question do."""
        return hashlib.sha256(ascii((self.code, self.message, self.evidence)).encode()).hexdigest()[:6]

    @property
    def reference(self) -> str:
        """What to type under Item to record a review of this question as it stands."""
        return f"{self.code} {self.mark}"

    def located(self, file: str | None = None) -> str:
        """The message with its place, as the report on `file` gives it."""
        where = self.place.seen_from(file) if self.place and self.place != Place(file or "") else ""
        return f"{self.message} ({where})" if where else self.message

    def sentence(self, file: str | None = None) -> str:
        return sentence("; ".join(filter(None, [self.located(file), self.remedy])))

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


def sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:]}." if clause else ""


def refuse(code: str, place: Place, message: str, remedy: str = "", subject: str = "") -> Question:
    return Question(code, Effect.REFUSE, place, message, remedy, subject)


def withhold(
    code: str, place: Place | None, message: str, remedy: str, subject: str = "", evidence: str = ""
) -> Question:
    return Question(code, Effect.WITHHOLD, place, message, remedy, subject, evidence)


def inform(code: str, place: Place | None, message: str, remedy: str = "", subject: str = "") -> Question:
    return Question(code, Effect.INFORM, place, message, remedy, subject)


class InputError(Exception):
    """Something cannot be assessed. Carries every refusal found, so that all are mended at once."""

    def __init__(self, problems: Iterable[Question]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    @classmethod
    def at(cls, place: Place, message: str, remedy: str = "", code: str = "unreadable-file") -> "InputError":
        return cls([refuse(code, place, message, remedy)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class BadValue(ValueError):
    """One cell cannot be read: why, then a semicolon and any remedy. Its catcher knows the place."""

    def at(self, place: Place) -> Question:
        return refuse("unreadable-value", place, *parted(str(self)))


def parted(text: str) -> tuple[str, str]:
    """A bad value's message and remedy.

    >>> parted('"a; b" is not a date; write it like 2021-03-25')
    ('"a; b" is not a date', 'write it like 2021-03-25')
    """
    match = re.fullmatch(r'((?:[^";]|"[^"]*")*); (.*)', text, re.DOTALL)
    return (match[1], match[2]) if match else (text, "")
