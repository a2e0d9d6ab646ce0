"""The value of a formula, worked out with the real worksheet functions, to be stored beside it.

It knows only as much of Excel as the templates use. A range is a list, and a blank cell None.
"""

import operator
import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame.cells import EPOCH

_TOKEN = re.compile(r'"[^"]*"|\d+(?:\.\d+)?(?:e-?\d+)?|@?\w+|<>|<=|>=|\S')
_COMPARE = {
    "=": operator.eq, "<>": operator.ne, "<": operator.lt, ">": operator.gt, "<=": operator.le,
    ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_LEVELS = (tuple(_COMPARE), ("&",), ("+", "-"), ("*", "/"), ("^",))

# A token, or an operator or function followed by its arguments.
Tree = str | tuple[Any, ...]


@dataclass(frozen=True)
class Error:
    why: str


def evaluate(formula: str, look_up: Callable[[str], Any]) -> Any:
    """`look_up` gives the value of a name."""
    return _value(_parse(formula), look_up)


@cache
def _parse(formula: str) -> Tree:
    tokens = ["", *reversed(_TOKEN.findall(formula))]

    def expression(level: int = 0) -> Tree:
        if level == len(_LEVELS):
            return atom()
        tree = expression(level + 1)
        while tokens[-1] in _LEVELS[level]:
            tree = (tokens.pop(), tree, expression(level + 1))
        return tree

    def atom() -> Tree:
        token = tokens.pop()
        if token == "-":
            return ("-", "0", atom())
        if token != "(" and tokens[-1] != "(":
            return token
        if token != "(":
            tokens.pop()
        arguments = [expression()]
        while (mark := tokens.pop()) == ",":
            arguments.append(expression())
        if mark != ")":
            raise ValueError(f"a bracket is not closed in {formula}")
        return arguments[0] if token == "(" else (token, *arguments)

    tree = expression()
    if tokens != [""]:
        raise ValueError(f"{tokens[-1]} is out of place in {formula}")
    return tree


def _value(tree: Tree, look_up: Callable[[str], Any]) -> Any:
    if isinstance(tree, str):
        if tree[0] == '"':
            return tree[1:-1]
        if tree in ("TRUE", "FALSE"):
            return tree == "TRUE"
        return float(tree) if tree[0].isdigit() else look_up(tree)
    name, first, *rest = tree
    head = _value(first, look_up)
    if name == "IF" and not isinstance(head, list):
        return head if isinstance(head, Error) else _value(rest[0] if head else rest[1], look_up)
    values = [head, *(_value(each, look_up) for each in rest)]
    if name in _CELL_BY_CELL:
        return _spread(_CELL_BY_CELL[name], values)
    cells = [cell for value in values for cell in (value if isinstance(value, list) else [value])]
    if name not in ("COUNT", "COUNTA") and (error := _first_error(cells)):
        return error
    if name == "INDEX":
        return head[int(values[1]) - 1]
    if name in _OF_ALL:
        return _OF_ALL[name](cells)
    result = registry()[name](*values)
    if isinstance(result, datetime):
        return float((result - EPOCH).days)
    return Error(result) if isinstance(result, str) and result.startswith("#") else result


def _spread(function: Callable[..., Any], values: Sequence[Any]) -> Any:
    sizes = [len(value) for value in values if isinstance(value, list)]
    if not sizes:
        return function(*values)
    columns = (value if isinstance(value, list) else [value] * sizes[0] for value in values)
    return [function(*cells) for cells in zip(*columns, strict=True)]


def _first_error(cells: Sequence[Any]) -> Error | None:
    return next((cell for cell in cells if isinstance(cell, Error)), None)


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _numbers(cells: Sequence[Any]) -> list[float]:
    return list(filter(_is_number, cells))


def _text(cell: Any) -> str:
    return f"{cell:.15g}" if _is_number(cell) else cell or ""


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Any]:
    def key(cell: Any, other: Any) -> tuple[bool, Any]:
        if cell is None:
            cell = "" if isinstance(other, str) else 0
        return (True, cell.casefold()) if isinstance(cell, str) else (False, cell)

    return lambda a, b: _first_error([a, b]) or compare(key(a, b), key(b, a))


def _arithmetic(work: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def apply(a: Any, b: Any) -> Any:
        if isinstance(a, str) or isinstance(b, str):
            return Error("#VALUE!")
        try:
            return _first_error([a, b]) or float(work(a or 0, b or 0))
        except ZeroDivisionError:
            return Error("#DIV/0!")

    return apply


_CELL_BY_CELL: dict[str, Callable[..., Any]] = {
    **{name: _comparison(each) for name, each in _COMPARE.items()},
    **{name: _arithmetic(each) for name, each in _ARITHMETIC.items()},
    "&": lambda a, b: _first_error([a, b]) or _text(a) + _text(b),
    "IF": lambda test, yes, no: _first_error([test]) or (yes if test else no),
    "ISNUMBER": _is_number,
    "ISERROR": lambda cell: isinstance(cell, Error),
    "EXACT": lambda a, b: _text(a) == _text(b),
    "TRIM": lambda cell: " ".join(_text(cell).split()),
}
_OF_ALL: dict[str, Callable[[list[Any]], Any]] = {
    "AND": all,
    "OR": any,
    "COUNT": lambda cells: len(_numbers(cells)),
    "COUNTA": lambda cells: len(cells) - cells.count(None),
    "SUM": lambda cells: sum(_numbers(cells)),
    "MIN": lambda cells: min(_numbers(cells), default=0),
    "MAX": lambda cells: max(_numbers(cells), default=0),
    "AVERAGE": lambda cells: statistics.fmean(_numbers(cells)),
    "STDEV": lambda cells: statistics.stdev(_numbers(cells)),
}
