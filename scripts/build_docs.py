"""Rewrite the index and the reference in docs/functions.md from the worksheet functions' declarations."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from pathlib import Path

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Argument, Formula, Option

PAGE = Path(__file__).resolve().parent.parent / "docs" / "functions.md"
MARKER = "<!-- scripts/build_docs.py writes everything below from the declarations. -->"
INDEX, INDEX_END = "<!-- index -->", "<!-- /index -->"


def literal(value: object) -> str:
    """A value as it is typed in a formula."""
    if isinstance(value, list | tuple):
        rows = (row if isinstance(row, list | tuple) else [row] for row in value)
        return "{" + ";".join(",".join(map(literal, row)) for row in rows) + "}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return f'"{value:%Y-%m-%d}"'
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else f"{value:.15g}"


def argument_row(argument: Argument) -> str:
    takes = argument.kind.label
    if isinstance(argument.kind, Option):
        takes = ", ".join(f"`{word}`" for word in argument.kind.words)
    default = (literal(argument.default) or "none") if argument.optional else "required"
    return f"| `{argument.name}` | {takes} | {default} | {argument.help} |"


def entry(formula: Formula) -> Iterator[str]:
    yield f"### {formula.name}"
    yield f"`{formula.syntax}`"
    yield formula.help
    if formula.notes:
        yield formula.notes
    if formula.arguments:
        head = ["| Argument | Takes | Default | Meaning |", "|---|---|---|---|"]
        yield "\n".join([*head, *map(argument_row, formula.arguments)])
        example = formula.example
        typed = ", ".join(literal(example.arguments.get(each.name)) for each in formula.arguments)
        call = f"={formula.name}({typed.rstrip(', ')})"
        yield f"`{call}` gives {literal(example.expected)}. Source: {example.source}."


def index(topics: dict[str, list[Formula]]) -> Iterator[str]:
    yield from ("| Topic | Functions |", "|---|---|")
    for topic, formulas in topics.items():
        links = ", ".join(f"[`{each.name}`](#{each.name.lower()})" for each in formulas)
        yield f"| {topic} | {links} |"


def page() -> str:
    grouped = groupby(registry().values(), key=lambda formula: formula.topic)
    topics = {topic: list(formulas) for topic, formulas in grouped}
    written = PAGE.read_text(encoding="utf-8").partition(MARKER)[0]
    opening, rules = written.partition(INDEX)[0].strip(), written.partition(INDEX_END)[2].strip()
    parts = [opening, INDEX, "\n".join(index(topics)), INDEX_END, rules, MARKER]
    for topic, formulas in topics.items():
        parts.append(f"## {topic}")
        for formula in formulas:
            parts.extend(entry(formula))
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
