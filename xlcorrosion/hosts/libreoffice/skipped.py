"""Telling a skipped argument from a zero, which Calc hands to Basic alike, by the formulas' text."""

import re
from collections.abc import Iterable, Iterator

_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.$]+\(?|.""", re.DOTALL)
_PART = r"(?:[$.]|'(?:[^']|'')*'|[^\W\d])(?:[\w$.:]|'(?:[^']|'')*')*"
_REFERENCE_OR_TEXT = re.compile(rf'{_PART}|"(?:[^"]|"")*"|\{{.*\}}')


def calls(name: str, formula: str) -> Iterator[list[str]]:
    """The arguments of each call of a function, in a formula as LibreOffice's API spells it.

    >>> list(calls("F", '=1+f(SUM(A1;B1);;"a;b";{1;2})'))
    [['SUM(A1;B1)', '', '"a;b"', '{1;2}']]
    """
    tokens = _TOKEN.findall(formula)
    for start, token in enumerate(tokens):
        if token.upper() == f"{name}(":
            arguments, depth = [""], 0
            for part in tokens[start + 1 :]:
                depth += (part[-1] in "({") - (part in ")}")
                if depth < 0:
                    break
                if part == ";" and depth == 0:
                    arguments.append("")
                else:
                    arguments[-1] += part
            yield [argument.strip() for argument in arguments]


def is_skipped(name: str, position: int, count: int, formulas: Iterable[str]) -> bool | None:
    """Whether the zero at this position, in a call with `count` arguments, was skipped. None if in doubt.

    >>> [is_skipped("F", 1, 3, texts) for texts in (["=F(1;;2)", "=F(1;B2;2)"], ["=F(1;0;2)"], [])]
    [True, False, None]
    >>> is_skipped("F", 1, 3, ["=F(1;;2)", "=F(1;1-B2;2)"]) is None
    True
    """
    written = (call[position] for formula in formulas for call in calls(name, formula) if len(call) == count)
    readings = {text == "" for text in written if _could_arrive_as_zero(text)}
    return readings.pop() if len(readings) == 1 else None


def _could_arrive_as_zero(text: str) -> bool:
    try:
        return float(text.removesuffix("%")) == 0
    except ValueError:
        return text.upper() == "FALSE" or _REFERENCE_OR_TEXT.fullmatch(text) is None
