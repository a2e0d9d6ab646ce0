"""What a study's verdict rests on, so that the ledger can ask what unread cells would change."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Stake:
    """A column or setting that unread numbers could be.

    They are plausible within `span`: as multiples of the column or setting `like`, or else in the field's
    own unit. They take the place of ours where they are `worse`; with no such side, only where we have none.
    A `reading` is what the table measures, so that a list of them elsewhere is more of the table.
    What is `steady`, such as a limit, has one value for each item.
    """

    key: str
    worse: Literal["low", "high"] | None
    span: tuple[float, float] = (0, math.inf)
    like: str | None = None
    reading: bool = False
    steady: bool = False


@dataclass(frozen=True)
class LabelStake:
    """A text column that unread labels could be, if the table lacks it and one of them `tells`."""

    key: str
    tells: Callable[[str], bool]


@dataclass(frozen=True)
class Stakes:
    """A study that `pools` its records fits one law to them all, so that unlike groups could hide in it.
    They are judged apart under the column labelled `parted_by`.

    `alarms` are the kinds of damage that free text must not report unanswered. The study reads the text of
    the `explained` columns itself, and knows of whatever happened on a row where a `closing` one says so.
    """

    numbers: tuple[Stake, ...] = ()
    labels: tuple[LabelStake, ...] = ()
    pools: bool = False
    parted_by: str = "Tag"
    alarms: tuple[str, ...] = ()
    explained: tuple[str, ...] = ()
    closing: tuple[str, ...] = ()


DAMAGE = ("leak", "hole", "crack", "clamp", "renewal", "bulge", "rejection")
