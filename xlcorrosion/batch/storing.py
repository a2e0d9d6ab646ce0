"""Frozen dataclasses to JSON and back, by their type hints. A value of the wrong type raises TypeError."""

import dataclasses
import json
import types
import typing
from collections.abc import Callable, Mapping
from datetime import date
from enum import Enum
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")
_Reader = Callable[[Any], Any]


def to_json(value: object) -> bytes:
    """On one line. A field that holds its default is left out."""
    return json.dumps(value, default=_plain, separators=(",", ":")).encode("ascii")


def from_json(kind: type[T], stored: object) -> T:
    """Keys that the class does not have are passed over.

    >>> from xlcorrosion.model.today import Span
    >>> from_json(Span, json.loads(to_json(Span(last=date(2030, 1, 1))))).last.year
    2030
    """
    found: T = _reader(typing.cast(Any, kind))(stored)
    return found


def _plain(value: Any) -> object:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, frozenset):
        return sorted(value)
    fields = _defaults(value.__class__)
    return {name: held for name, default in fields if (held := getattr(value, name)) != default}


@cache
def _defaults(kind: Any) -> list[tuple[str, object]]:
    return [(field.name, field.default) for field in dataclasses.fields(kind)]


@cache
def _reader(kind: Any) -> _Reader:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        (present,) = (_reader(each) for each in arguments if each is not type(None))
        return lambda stored: None if stored is None else present(stored)
    if origin in (tuple, list, frozenset):
        item, listed = _reader(arguments[0]), _exactly(list)
        return lambda stored: origin(map(item, listed(stored)))
    if origin in (dict, Mapping):
        item = _reader(arguments[1])
        return lambda stored: {key: item(each) for key, each in stored.items()}
    if dataclasses.is_dataclass(kind):
        return _record_reader(kind)
    if kind is date:
        return date.fromisoformat
    if origin is typing.Literal:
        return lambda stored: arguments[arguments.index(stored)]
    return kind if kind is float or issubclass(kind, Enum) else _exactly(kind)


def _record_reader(kind: Any) -> _Reader:
    hints = typing.get_type_hints(kind)
    readers = {field.name: _reader(hints[field.name]) for field in dataclasses.fields(kind)}
    return lambda stored: kind(**{key: readers[key](each) for key, each in stored.items() if key in readers})


def _exactly(kind: type) -> _Reader:
    def read(stored: object) -> object:
        if type(stored) is not kind:
            raise TypeError(stored)
        return stored

    return read
