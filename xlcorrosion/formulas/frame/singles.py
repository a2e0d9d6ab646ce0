"""Kinds of argument that take one cell. Given several, the function's result spills."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.formulas.frame.arguments import Argument, Kind
from xlcorrosion.formulas.frame.cells import BadCell, Unreadable, is_blank, quote, read_number, read_text
from xlcorrosion.methods.checks import Floats, Refusal


class Single(Kind):
    def read(self, name: str, cell: object) -> Any:
        """The value of a cell that is not blank."""
        raise NotImplementedError

    def value(self, argument: Argument, cell: object) -> Any:
        if is_blank(cell):
            if argument.optional:
                return argument.default
            raise Unreadable(argument.name, "is blank")
        try:
            return self.read(argument.name, cell)
        except BadCell as problem:
            raise Unreadable(argument.name, f"holds {problem}") from None


class Number(Single):
    label = "number"

    def read(self, name: str, cell: object) -> float:
        return read_number(cell)

    def accepts(self, numbers: Floats) -> NDArray[np.bool_]:
        """Which of these finite numbers `read` would pass unchanged."""
        return np.ones(numbers.shape, dtype=bool)


class Fraction(Number):
    """A probability or a confidence level."""

    label = "fraction"

    def read(self, name: str, cell: object) -> float:
        number = read_number(cell)
        if 0 < number < 1:
            return number
        hint = f"; for {number:g} % write {number / 100:g}" if 1 <= number < 100 else ""
        raise Refusal(name, f"{number:g} is not a fraction above 0 and below 1{hint}")

    def accepts(self, numbers: Floats) -> NDArray[np.bool_]:
        return (numbers > 0) & (numbers < 1)


class Count(Number):
    label = "whole number"

    def read(self, name: str, cell: object) -> int:
        number = read_number(cell)
        if number < 0 or not number.is_integer():
            raise Refusal(name, f"{number:.15g} is not a whole number of 0 or more")
        return int(number)


class Text(Single):
    label = "text"

    def read(self, name: str, cell: object) -> str:
        return read_text(cell)


@dataclass(frozen=True)
class Option(Single):
    """One of `words`, in any case. The function receives it as spelt here."""

    words: tuple[str, ...]
    label = "word"

    def match(self, text: str) -> str | None:
        text = text.strip().lower().replace(" ", "_")
        return next((word for word in self.words if word.lower() == text), None)

    def read(self, name: str, cell: object) -> str:
        if (word := self.match(read_text(cell))) is None:
            raise BadCell(f"{quote(cell)}, which is not one of {', '.join(self.words)}")
        return word


class Item(Option):
    """Picks one of the `Items` that the function returns; left out, they spill as a table."""

    label = "item"
