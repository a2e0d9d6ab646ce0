"""A template's live formulas in full, and their values for what has been filled in."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from sheets.declaration import Heading, Input, Result, Template, Value
from sheets.evaluate import evaluate
from xlcorrosion.model.sheet import EPOCH_1900

MOST_ROWS = 3000
READY = "Ready"


@dataclass(frozen=True)
class Filling:
    """What a user enters: settings by their label, and the table's columns by their heading."""

    settings: Mapping[str, Value] = field(default_factory=dict)
    columns: Mapping[str, Sequence[Value]] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return max(map(len, self.columns.values()), default=0)

    def heading(self, each: Input) -> Heading:
        chosen = self.columns if each.name.startswith("col_") else self.settings
        return next((heading for heading in each.headings if heading.text in chosen), each.headings[0])


def by_heading(each: Input, literal: Callable[[Heading], str]) -> str:
    """A formula for something that depends on which heading the user chose."""
    formula = usual = literal(each.headings[0])
    for heading in each.headings:
        if literal(heading) != usual:
            formula = f'IF({each.name}_heading="{heading.text}",{literal(heading)},{formula})'
    return formula


def named_formulas(template: Template) -> dict[str, str]:
    names = {}
    for each in (*template.given(), *template.table()):
        if len(each.headings) > 1:
            names[f"{each.name}_unit"] = by_heading(each, lambda heading: f"{heading.factor:.15g}")
        if each.entry.others:
            names[f"{each.name}_kind"] = by_heading(each, lambda heading: f'"{heading.field.key}"')
    return names | dict(template.names)


def check_formula(template: Template) -> str:
    """`READY`, or else the first thing that stands in the way of live results."""
    return _unless(list(_guards(template)), f'"{READY}"')


def result_formula(result: Result, row_if: str | None = None) -> str:
    shown = f"({result.formula})/{result.unit_of}_unit" if result.unit_of else result.formula
    return _unless([(f'live_check="{READY}"', ""), *([(row_if, "")] if row_if else []), *result.needs], shown)


def unit_formula(template: Template, name: str) -> str:
    each = next(each for each in (*template.given(), *template.table()) if each.name == name)
    return by_heading(each, lambda heading: f'"{heading.unit}"')


def _unless(conditions: Sequence[tuple[str, str]], formula: str) -> str:
    for condition, words in reversed(conditions):
        formula = f'IF({condition},{formula},"{words}")'
    return formula


def _guards(template: Template) -> Iterator[tuple[str, str]]:
    """The report reads much that these formulas cannot, so they stand down rather than differ from it."""
    table = template.table()
    inputs = [*template.given(), *table]
    columns = ",".join(each.name for each in table)
    yield f"COUNTA({columns})>0", "Enter the data to see results."
    known = (",".join(f'{each.name}_heading="{h.text}"' for h in each.headings) for each in inputs)
    yield (
        f"AND(COUNTA(table_headings)={len(table)},{','.join(f'OR({each})' for each in known)})",
        "A heading or label is not one from its list. Restore it, or use the report.",
    )
    yield (
        f"AND(COUNTA(table_columns)=COUNTA(table_headings,{columns}),COUNTA(table_overflow)=0)",
        f"Some data lie outside the {MOST_ROWS:,} rows that these formulas read. Use the report.",
    )
    for each in inputs:
        name, label = each.name, each.field.label
        if each.numeric:
            positive = "TRUE" if each.entry.signed else f"MIN({name})>=0"
            kind = "numbers" if each.field.numeric else "dates"
            yield (
                f"IF(COUNT({name})=COUNTA({name}),{positive},FALSE)",
                f"{label} takes plain {kind}: no text{'' if each.entry.signed else ', and none below zero'}.",
            )
        elif each.words and not each.entry.loose:
            listed = "+".join(f'({name}="{word}")' for word in each.words)
            yield f"SUM(0+{listed})=COUNTA({name})", f"Choose {label} from its list."
    yield from template.guards


class Calculation:
    """The value of every defined name, as a spreadsheet with the add-in would give it."""

    def __init__(self, template: Template, filling: Filling) -> None:
        self.rows = filling.rows + 1  # One blank row stands for all of them.
        self.formulas = named_formulas(template) | {"live_check": check_formula(template)}
        self.formulas |= {f"live_{each.key}": result_formula(each) for each in template.results}
        self.formulas |= {f"work_{name}": f'IF(live_check="{READY}",{name},"")' for name in template.working}
        self.by_row = {f"live_{r.key}": result_formula(r, template.row_if) for r in template.row_results}
        given, table = template.given(), template.table()
        headings = {f"{each.name}_heading": filling.heading(each).text for each in (*given, *table)}
        if unknown := {*filling.settings, *filling.columns} - set(headings.values()):
            raise ValueError(f"the {template.layout.key} template has no {', '.join(sorted(unknown))}")
        self.values: dict[str, Any] = {**headings, "table_overflow": None}
        for each in given:
            self.values[each.name] = _cell(filling.settings.get(filling.heading(each).text))
        for each in table:
            cells = [_cell(value) for value in filling.columns.get(filling.heading(each).text, ())]
            self.values[each.name] = cells + [None] * (self.rows - len(cells))
        top = self.values["table_headings"] = [filling.heading(each).text for each in table]
        self.values["table_columns"] = top + [cell for each in table for cell in self.values[each.name]]

    def __call__(self, name: str) -> Any:
        if name in self.by_row and name not in self.values:
            self.values[name] = [self._in_row(self.by_row[name], row) for row in range(self.rows)]
        elif name not in self.values:
            self.values[name] = evaluate(self.formulas[name], self)
        return self.values[name]

    def _in_row(self, formula: str, row: int) -> Any:
        return evaluate(formula, lambda name: self(name[1:])[row] if name[0] == "@" else self(name))


def _cell(value: Value) -> str | float | None:
    return (value - EPOCH_1900).days if isinstance(value, date) else value
