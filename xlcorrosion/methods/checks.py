"""The error that every method raises for bad input, and the checks that they share."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

MOST_COUNTED = 10**12  # Of units, tubes or failures.
# Nearer to 0 or 1 than this, the tails that the exact integrals leave out would show in the answer.
_SMALLEST_RISK = 1e-6


class Refusal(ValueError):
    """An argument from which no honest answer can be had.

    >>> str(Refusal("readings", "all 4 are equal"))
    'readings: all 4 are equal'
    """

    def __init__(self, argument: str, message: str) -> None:
        super().__init__(argument, message)
        self.argument = argument
        self.message = message

    def __str__(self) -> str:
        return f"{self.argument}: {self.message}"


def finite(argument: str, value: float) -> float:
    """The value as a float, refusing NaN and infinity."""
    if not math.isfinite(value):
        raise Refusal(argument, f"must be a finite number, not {value}")
    return float(value)


def positive(argument: str, value: float) -> float:
    """The value as a float, refusing zero and below."""
    if finite(argument, value) <= 0:
        raise Refusal(argument, f"must be greater than 0, not {value:g}")
    return float(value)


def fraction(argument: str, value: float) -> float:
    """A probability or confidence strictly between 0 and 1. A percentage is refused, never rescaled."""
    if not 0 < value < 1:
        hint = f"; for {value:g} % write {value / 100:g}" if 1 <= value < 100 else ""
        raise Refusal(argument, f"must be a fraction between 0 and 1, not {value:g}{hint}")
    return float(value)


def confidence(value: float) -> float:
    """A confidence level far enough from 0 and 1 for a bound to be computed accurately."""
    if not _SMALLEST_RISK <= fraction("confidence", value) <= 1 - _SMALLEST_RISK:
        raise Refusal("confidence", f"must be between 0.000001 and 0.999999, not {value}")
    return value


def whole(argument: str, value: float, at_least: int) -> int:
    """A count as an int, refusing a fractional one or one below `at_least`."""
    if not finite(argument, value).is_integer() or value < at_least:
        raise Refusal(argument, f"must be a whole number of at least {at_least}, not {value:g}")
    return int(value)


def counted(argument: str, value: float, at_least: int) -> int:
    """A whole number of things, up to `MOST_COUNTED`."""
    if whole(argument, value, at_least) > MOST_COUNTED:
        raise Refusal(argument, f"must be at most {MOST_COUNTED:,}, not {value:g}")
    return int(value)


def one_of(argument: str, value: str, choices: Sequence[str]) -> None:
    """Refuse a word that is not among the choices."""
    if value not in choices:
        raise Refusal(argument, f"must be one of {', '.join(choices)}, not {value!r}")


def sample(argument: str, values: ArrayLike, at_least: int) -> Floats:
    """A flat, read-only copy of at least `at_least` finite numbers."""
    try:
        array = np.array(values, dtype=np.float64).ravel()
    except (TypeError, ValueError):
        raise Refusal(argument, "must all be numbers") from None
    if array.size < at_least:
        raise Refusal(argument, f"at least {at_least} are needed, not {array.size}")
    usable = np.isfinite(array)
    if not usable.all():
        position = int(usable.argmin())
        raise Refusal(argument, f"value {position + 1} is {array[position]}, not a finite number")
    array.flags.writeable = False
    return array
