"""Rewrite the index and the reference in docs/functions.md from the worksheet functions' declarations."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from itertools import groupby
from pathlib import Path

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Argument, Formula, Option, Paired

PAGE = Path(__file__).resolve().parent.parent / "docs" / "functions.md"
MARKER = "<!-- scripts/build_docs.py writes everything below from the declarations. -->"
INDEX, INDEX_END = "<!-- index -->", "<!-- /index -->"
# The opening rules say this once.
ANY_ITEM = "The one value to return; a table of all if left out."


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


def described(argument: Argument) -> str:
    """An argument's help, with its words and its default where the help leaves them out."""
    kind, text = argument.kind, argument.help
    line = f"- `{argument.name}`: {text}"
    if isinstance(kind, Paired):
        line = f"- `{argument.name}` (paired): {text}"
    if isinstance(kind, Option) and not all(word in text for word in kind.words):
        words = ", ".join(f"`{word}`" for word in kind.words)
        line = f"- `{argument.name}`: {words}." if text == ANY_ITEM else f"{line} One of {words}."
    if argument.optional and argument.default is not None and not re.search("default|left out|blank", text):
        line += f" The default is {literal(argument.default)}."
    return line


def shared(groups: Iterable[Iterable[Formula]]) -> dict[str, str]:
    """By name, the commonest description of each argument, where several of these groups have it."""
    counts = Counter(
        pair
        for group in groups
        for pair in dict.fromkeys(
            (each.name, described(each)) for formula in group for each in formula.arguments
        )
    )
    found: dict[str, str] = {}
    for (name, line), count in counts.most_common():
        if count > 1:
            found.setdefault(name, line)
    return {name: line for name, line in counts if found.get(name) == line}


def entry(formula: Formula, stated: Collection[str]) -> Iterator[str]:
    yield f"### {formula.name}"
    yield f"`{formula.syntax}`"
    yield " ".join([formula.help, *formula.notes.split()])
    if own := [line for line in map(described, formula.arguments) if line not in stated]:
        yield "\n".join(own)
    if formula.arguments:
        example = formula.example
        typed = ",".join(literal(example.arguments.get(each.name)) for each in formula.arguments)
        yield f"`={formula.name}({typed.rstrip(',')})` gives {literal(example.expected)} ({example.source})."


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
    common = shared(topics.values())
    parts += ["## Common arguments", "\n".join(sorted(common.values()))]
    for topic, formulas in topics.items():
        own = shared([each] for each in formulas)
        parts += filter(
            None, [f"## {topic}", "\n".join(line for line in own.values() if line not in common.values())]
        )
        for formula in formulas:
            parts.extend(entry(formula, (common | own).values()))
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
