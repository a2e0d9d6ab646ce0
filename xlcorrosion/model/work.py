"""What is to be done to an asset, and what people have decided about it."""

import datetime
import re
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from xlcorrosion.model.place import Place

_HYPHENS = re.compile(r"(?<=[^\W\d_])[-_]+(?=\w)|(?<=\d)[-_]+(?=[^\W\d_])")
_ZEROS = re.compile(r"(?<![\d.,])0+(?=\d)")


class Action(StrEnum):
    MEASURE = "measure"
    INSPECT = "inspect"
    REPAIR = "repair"
    REPLACE = "replace"
    PLUG = "plug"
    DIG = "dig"
    ANSWER = "answer"


class Decided(StrEnum):
    DEFERRED = "deferred"
    REPAIRED = "repaired"
    REPLACED = "replaced"
    PLUGGED = "plugged"
    REVIEWED = "reviewed"


@dataclass(frozen=True)
class Decision:
    """An approved row of the site workbook. An empty `item` is the whole asset.

    `saw` holds the marks of the questions that a review closed when it was first met, if it has been.
    """

    kind: Decided
    item: str
    date: datetime.date
    approver: str
    place: Place
    until: datetime.date | None = None
    reason: str = ""
    saw: frozenset[str] | None = None


@dataclass(frozen=True)
class Work:
    """One job. `item` is empty for the whole asset, and `reason` is a sentence that can head the report.

    An `exceeded` limit is to be acted on now, whatever the date, and cannot be deferred. `since` is the date
    of the evidence. A job that is known only by an age has `days_left` from that evidence, and no `due`.
    `reaches` is the day on which the item is expected to reach a limit, past which no deferral is safe.
    The gate sets `deferral`, and then keeps the job's own date in `was_due`.
    """

    action: Action
    item: str
    due: date | None
    reason: str
    exceeded: bool = False
    since: date | None = None
    days_left: float | None = None
    deferral: Decision | None = None
    was_due: date | None = None
    reaches: date | None = None


def same_item(one: str, other: str) -> bool:
    """Whether two names are one, whatever their case, spacing, leading zeros and hyphens beside a letter.

    >>> same_item("CML-03", "cml3"), same_item("001", "1"), same_item("1-1", "11"), same_item("1.01", "1.1")
    (True, True, False, False)
    """
    return item_key(one) == item_key(other)


def item_key(name: str) -> str:
    return _ZEROS.sub("", _HYPHENS.sub("", "".join(name.casefold().split())))
