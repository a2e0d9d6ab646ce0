"""The shipped workbooks, as data. A module named for a study has its `TEMPLATE` and its `examples()`."""

import csv
import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

from sheets.declaration import Template, Value
from sheets.live import Filling

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Table:
    """Rows under some of the template's headings, in any order."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]


@dataclass(frozen=True)
class Example:
    """The workbook `name`.xlsx: the template that `study` names, filled in with `settings` and `table`.

    `credit` becomes the Data source setting. It names the data's authors, or says that they are synthetic.
    """

    name: str
    study: str
    title: str
    credit: str
    settings: Sequence[tuple[str, Value]]
    table: Table

    def filling(self) -> Filling:
        columns = zip(self.table.headers, zip(*self.table.rows, strict=True), strict=True)
        return Filling(dict(self.settings) | {"Data source": self.credit}, dict(columns))


def reference(name: str) -> list[dict[str, str]]:
    """The rows of a published table in tests/reference."""
    with (ROOT / "tests" / "reference" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _modules() -> list[ModuleType]:
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return [import_module(f"{__name__}.{name}") for name in names if not name.startswith("_")]


def all_templates() -> dict[str, Template]:
    return {each.name or each.layout.key: each for each in (module.TEMPLATE for module in _modules())}


def all_examples() -> dict[str, Example]:
    found: dict[str, Example] = {}
    for module in _modules():
        for example in module.examples():
            if found.setdefault(example.name, example) is not example:
                raise ValueError(f"two examples are named {example.name}")
    return found
