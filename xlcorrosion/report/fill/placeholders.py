"""What a form may ask for. A name is a key of a dictionary; nothing in a form is ever evaluated."""

import difflib
import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from xlcorrosion.model.questions import BadValue

Value = str | float | int | bool | date | None

PLACEHOLDER = re.compile(r"\{\{((?:(?!\{\{).)*?)\}\}|\{\{", re.DOTALL)
NO_VALUE = "–"
_OPTION = re.compile(r"(first|last) ([1-9]\d{0,6})|decimals (\d|1[0-5])|headings")
_PREFIX = re.compile(r"xlc[._]")


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    number_format: str | None
    values: Sequence[Value]


@dataclass(frozen=True)
class Request:
    """What one placeholder or named range stands for. A single value is one column of one row."""

    name: str
    columns: Sequence[Column]
    is_table: bool
    headings: bool = False
    decimals: int | None = None
    at_most: int | None = None

    @property
    def rows(self) -> list[Sequence[Value]]:
        headings = [[column.heading for column in self.columns]] if self.headings else []
        return [*headings, *zip(*(column.values for column in self.columns), strict=True)]

    def cut(self, end: str, count: int) -> "Request":
        part = slice(count) if end == "first" else slice(-count, None)
        columns = [replace(column, values=column.values[part]) for column in self.columns]
        return replace(self, columns=columns, at_most=count)

    def text(self) -> str:
        if self.is_table and (self.at_most != 1 or self.headings or len(self.columns) != 1):
            raise BadValue(f'"{self.name}" is a table, so its placeholder must be alone in a cell')
        return as_text(next(iter(self.columns[0].values), None), self.decimals)


@dataclass(frozen=True)
class Offer:
    """Everything that a form can be filled with.

    `families` are first words of dotted names that are ours even when this offer has no such name, so that
    a range called `pipeline.defects` is an error for a tube bundle, and not somebody else's range.
    `extras` are columns that a table gives by name only, and leaves out when it is asked for whole.
    """

    values: Mapping[str, Value]
    tables: Mapping[str, Sequence[Column]]
    families: Collection[str] = ()
    extras: Mapping[str, Sequence[Column]] = field(default_factory=dict)

    @cached_property
    def _requests(self) -> dict[str, Request]:
        requests = [Request(name, columns, True) for name, columns in self.tables.items()]
        for name, columns in (*self.tables.items(), *self.extras.items()):
            requests += [Request(f"{name}.{column.key}", [column], True) for column in columns]
        for name, value in self.values.items():
            requests.append(Request(name, [Column(name, name, None, [value])], False))
        return {request.name.lower(): request for request in requests}

    def look_up(self, name: str) -> Request:
        if request := self._requests.get(name.lower()):
            return request
        family = name.lower().partition(".")[0]
        if family in self.families and not any(key.startswith(f"{family}.") for key in self._requests):
            raise BadValue(f'"{name}" needs the {family} study, which the assessed file does not have')
        near = difflib.get_close_matches(name.lower(), self._requests, 1, 0.6)
        near += [key for key in self._requests if key.endswith(f".{name.lower()}")]
        advice = f'did you mean "{self._requests[near[0]].name}"?' if near else "--list shows the names"
        raise BadValue(f'"{name}" is not a known placeholder; {advice}')

    def for_placeholder(self, found: re.Match[str]) -> Request:
        if found[1] is None:
            raise BadValue("a placeholder opens with {{ and does not close with }}")
        name, *options = (" ".join(part.split()) for part in found[1].split("|"))
        request = self.look_up(name)
        for option in options:
            known = _OPTION.fullmatch(option.lower())
            if not known:
                raise BadValue(f'"{option}" is not an option; use first N, last N, headings or decimals N')
            if known[3]:
                request = replace(request, decimals=int(known[3]))
            elif not request.is_table:
                raise BadValue(f'"{option}" is for tables, and "{name}" is a single value')
            else:
                request = (
                    request.cut(known[1], int(known[2])) if known[1] else replace(request, headings=True)
                )
        return request

    def claims(self, name: str) -> bool:
        """Whether a range's name can only be meant for us, so that it is an error not to know it."""
        family, dot, _ = name.lower().partition(".")
        return bool(_PREFIX.match(name.lower()) or (dot and family in self.families))

    def for_range(self, name: str) -> tuple[Request, str | None] | None:
        """A named range's request, and the end of a table that it keeps; None if the name is not ours."""
        if not self.claims(name):
            # A form may well have its own "Settings" or "Columns", so plain words are never tables.
            request = self._requests.get(name.lower())
            return (request, None) if request and not request.is_table else None
        key = name[4:] if _PREFIX.match(name.lower()) else name
        stem, _, end = key.lower().rpartition(".")
        if end in ("first", "last") and stem in self._requests and self._requests[stem].is_table:
            return self._requests[stem], end
        return self.look_up(key), None


def as_text(value: Value, decimals: int | None = None) -> str:
    """A value within a sentence: numbers to six significant figures, unless `decimals` is given.

    >>> [as_text(each) for each in (2255.28721, 1234567.8, 6.5e-07, True, date(2026, 3, 1), None)]
    ['2255.29', '1234568', '6.5e-07', 'yes', '2026-03-01', '–']
    """
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return NO_VALUE
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str | date):
        return str(value)
    if decimals is None and abs(value) < 999_999:
        return f"{value:.6g}"
    return f"{value:z.{decimals or 0}f}"
