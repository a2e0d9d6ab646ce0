"""The example workbooks, as data. A module named for a study has `examples()`, which yields `Example`s."""

import csv
import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

Value = str | float | date | None


@dataclass(frozen=True)
class Table:
    """One sheet, with its headers in row 1.

    A column of numbers shows the decimals that its values need, unless `formats` gives an Excel
    number format for its header.
    """

    sheet: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]
    formats: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Example:
    """The workbook `name`.xlsx: an Asset sheet of `settings` (label and value), and then its tables.

    `credit` becomes the Data source setting. It names the data's authors, or says that they are synthetic.
    """

    name: str
    study: str
    title: str
    credit: str
    settings: Sequence[tuple[str, Value]]
    tables: Sequence[Table]


def reference(name: str) -> list[dict[str, str]]:
    """The rows of a published table in tests/reference."""
    with (ROOT / "tests" / "reference" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def all_examples() -> dict[str, Example]:
    found: dict[str, Example] = {}
    for module in pkgutil.iter_modules(__path__):
        if not module.name.startswith("_"):
            for example in import_module(f"{__name__}.{module.name}").examples():
                if found.setdefault(example.name, example) is not example:
                    raise ValueError(f"two examples are named {example.name}")
    return found
