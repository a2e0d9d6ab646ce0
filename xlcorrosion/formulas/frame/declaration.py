"""Declaring a worksheet function, and calling it with cells."""

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_type_hints

import numpy as np

from xlcorrosion.formulas.frame.arguments import Argument, Kind
from xlcorrosion.formulas.frame.cells import Unreadable
from xlcorrosion.formulas.frame.grid import to_grid
from xlcorrosion.formulas.frame.limits import MOST_CELLS, MOST_FITS
from xlcorrosion.formulas.frame.ranges import Paired, Range, read_paired
from xlcorrosion.formulas.frame.results import Result, item_table, pick, refuse, to_result
from xlcorrosion.formulas.frame.singles import Item, Number, Single
from xlcorrosion.formulas.frame.spilling import Spill, Spread

CATEGORY = "xlcorrosion"
LONGEST_HELP = 255  # Excel cuts longer help.
LONGEST_NAMES = 240  # Its function wizard fails when the argument names together pass about 250.


@dataclass(frozen=True)
class Example:
    """A call and its answer, which `source` took from outside this package.

    `tolerance` is relative. `expected` is None only for a volatile function, which has no fixed answer.
    """

    arguments: Mapping[str, Any]
    expected: Any
    source: str
    tolerance: float = 1e-5


@dataclass(frozen=True)
class Formula:
    """A worksheet function. Called with cells, it returns cells, and never raises for what they hold."""

    name: str
    help: str
    notes: str
    topic: str
    arguments: tuple[Argument, ...]
    example: Example
    function: Callable[..., Any]
    vectorised: bool = False
    volatile: bool = False

    @property
    def syntax(self) -> str:
        names = (f"[{argument.name}]" if argument.optional else argument.name for argument in self.arguments)
        return f"{self.name}({', '.join(names)})"

    @cached_property
    def items(self) -> tuple[str, ...]:
        return next((each.kind.words for each in self.arguments if isinstance(each.kind, Item)), ())

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(argument.name for argument in self.arguments)

    def __call__(self, *cells: Any, **named: Any) -> Result:
        if len(cells) > len(self._names) or not named.keys() <= set(self._names[len(cells) :]):
            raise TypeError(f"the arguments do not match {self.syntax}")
        named.update(zip(self._names, cells, strict=False))
        try:
            with np.errstate(all="ignore"):
                return self._evaluate(named)
        except Exception as problem:
            return refuse(self.name, problem)

    def _evaluate(self, given: Mapping[str, Any]) -> Result:
        values, spreads = self._read(given)
        if spreads and self.items and "item" in values and values["item"] is None:
            raise Unreadable("item", f"name one, since {spreads[0].argument.name} is several cells")
        if self.vectorised:
            numbers = [argument.name for argument in self.arguments if isinstance(argument.kind, Number)]
            rows = Spill(self.name, spreads).vectorised(self._compute, values, numbers)
            return rows if spreads else rows[0][0]
        if spreads:
            spill = Spill(self.name, spreads)
            fits = any(isinstance(argument.kind, Range | Paired) for argument in self.arguments)
            if fits and (asked := spill.size - len(spill.settled)) > MOST_FITS:
                message = f"asks for {asked:,} results at once; the limit is {MOST_FITS:,}"
                raise Unreadable(spreads[0].argument.name, message)
            return spill.row_by_row(self._compute_one, values)
        return to_result(self.name, self._compute(values))

    def _read(self, given: Mapping[str, Any]) -> tuple[dict[str, Any], Sequence[Spread]]:
        values, spreads, partners = {}, [], []
        for argument in self.arguments:
            name, kind, cells = argument.name, argument.kind, given.get(argument.name)
            if cells is None and argument.optional:
                values[name] = argument.default
                continue
            grid = to_grid(name, cells)
            if len(grid.cells) > MOST_CELLS:
                raise Unreadable(name, f"has {len(grid.cells):,} cells; the limit is {MOST_CELLS:,}")
            if not grid.cells:
                if not argument.optional:
                    raise Unreadable(name, "is blank")
                values[name] = argument.default
            elif isinstance(kind, Range):
                values[name] = kind.read(name, grid)
            elif isinstance(kind, Paired):
                partners.append((argument, kind, grid))
            elif isinstance(kind, Single):
                if grid.size == 1:
                    values[name] = kind.value(argument, grid.cells[0])
                else:
                    spreads.append(Spread(argument, kind, grid))
        if partners:
            values |= read_paired(partners)
        return values, spreads

    def _compute(self, values: dict[str, Any]) -> Any:
        result = self.function(**values)
        if not self.items:
            return result
        return item_table(result, self.items) if values["item"] is None else pick(result, values["item"])

    def _compute_one(self, values: dict[str, Any]) -> Any:
        if self.items and values["item"] is None:
            raise Unreadable("item", "is blank")
        result = self._compute(values)
        if isinstance(result, list | tuple | np.ndarray) and np.size(result) != 1:
            raise Unreadable(self.name, "returns a table, so give single values, not columns")
        return result


def formula(
    example: Example, *, vectorised: bool = False, volatile: bool = False
) -> Callable[[Callable[..., Any]], Formula]:
    """Declare a worksheet function, named as the decorated function is but in capitals.

    The docstring's first paragraph is its help and the rest its notes in the manual. Each parameter is
    annotated with its kind, and a default makes it optional. The function returns a value, rows of
    values, or `Items` if it has an `Item` argument, and raises `Refusal` for what has no answer.

    A `vectorised` function receives each `Number` as an array, all of one length, and returns an array.
    It refuses rows quickly by returning a `Partial`, or more slowly by raising.

    >>> from typing import Annotated
    >>> @formula(Example({"inches": 2}, 50.8, "The definition of the inch"))
    ... def to_mm(inches: Annotated[float, Number("A length in inches.")]) -> float:
    ...     "A length in millimetres."
    ...     return 25.4 * inches
    >>> to_mm.syntax, to_mm([2, "#N/A"])
    ('TO_MM(inches)', [[50.8], ['#VALUE! inches: holds #N/A']])
    """

    def declare(function: Callable[..., Any]) -> Formula:
        summary, _, notes = (inspect.getdoc(function) or "").partition("\n\n")
        topic = (getattr(sys.modules.get(function.__module__), "__doc__", None) or "Other").splitlines()[0]
        declared = Formula(
            name=function.__name__.upper(),
            help=" ".join(summary.split()),
            notes=notes,
            topic=topic.rstrip("."),
            arguments=_arguments(function),
            example=example,
            function=function,
            vectorised=vectorised,
            volatile=volatile,
        )
        _check(declared)
        return declared

    return declare


def _arguments(function: Callable[..., Any]) -> tuple[Argument, ...]:
    hints = get_type_hints(function, include_extras=True)
    arguments = []
    for name, parameter in inspect.signature(function).parameters.items():
        kinds = [kind for kind in getattr(hints.get(name), "__metadata__", ()) if isinstance(kind, Kind)]
        if not kinds:
            raise TypeError(f"{function.__name__}: annotate {name} with its kind")
        optional = parameter.default is not parameter.empty
        arguments.append(Argument(name, kinds[-1], optional, parameter.default if optional else None))
    return tuple(arguments)


def _check(declared: Formula) -> None:
    helps = {"the function": declared.help} | {each.name: each.help for each in declared.arguments}
    for owner, text in helps.items():
        if not 0 < len(text) <= LONGEST_HELP:
            raise ValueError(f"{declared.name}: the help of {owner} needs 1 to {LONGEST_HELP} characters")
    if len(",".join(each.name for each in declared.arguments)) > LONGEST_NAMES:
        raise ValueError(f"{declared.name}: its argument names pass {LONGEST_NAMES} characters in all")
    if any(isinstance(each.kind, Item) and each.name != "item" for each in declared.arguments):
        raise ValueError(f"{declared.name}: an Item argument must be named item")
    if declared.items and declared.vectorised:
        raise ValueError(f"{declared.name}: a function with items cannot be vectorised")
    if declared.example.expected is None and not declared.volatile:
        raise ValueError(f"{declared.name}: its example needs an expected value")
