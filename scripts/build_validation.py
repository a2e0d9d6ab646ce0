"""Rewrite docs/validation.md by running the worksheet functions on the papers' data.

python scripts/build_validation.py [--coverage]

The section on field data needs XLCORROSION_FIELD_DATA. The table of coverage needs it too, and --coverage, as
its simulation takes minutes. Otherwise each is kept as it stands.
"""

import argparse
import os
import textwrap
from collections.abc import Iterable
from pathlib import Path

from validation import coverage, field, pipeline, published, recomputed, thickness

PAGE = Path(__file__).resolve().parent.parent / "docs" / "validation.md"
INTRODUCTION = """\
# Validation

`python scripts/build_validation.py` writes this page from the [worksheet functions](functions.md), called
from Python, not Excel. Agreement shows that the equations are calculated as stated. Whether they suit your
plant is the engineer's judgement: no standards body has certified them. [Methods](methods/README.md) credits
the papers."""


def wrapped(parts: Iterable[str]) -> str:
    """Paragraphs are filled; headings and tables stay as they are."""
    wrapper = textwrap.TextWrapper(120, break_long_words=False, break_on_hyphens=False)
    return "\n\n".join(part if part.startswith(("#", "|")) else wrapper.fill(part) for part in parts)


def kept(heading: str) -> str:
    """What the page now has under this heading."""
    return PAGE.read_text(encoding="utf-8").partition(heading)[2].partition("\n## ")[0].strip()


def page(field_data: Path | None, simulate: bool = False) -> str:
    parts = [
        wrapped([INTRODUCTION, coverage.HEADING]),
        wrapped(coverage.section(list(coverage.designs(field_data)))) if simulate else kept(coverage.HEADING),
        wrapped(
            [
                *published.section(),
                *recomputed.section(),
                *thickness.section(),
                *pipeline.section(),
                field.HEADING,
            ]
        ),
        wrapped([*field.section(field_data), *pipeline.on_field_data(field_data)])
        if field_data
        else kept(field.HEADING),
    ]
    return "\n\n".join(parts) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description="Rewrite docs/validation.md.")
    parser.add_argument("--coverage", action="store_true", help="simulate how often the bounds hold")
    simulate, folder = parser.parse_args().coverage, os.environ.get("XLCORROSION_FIELD_DATA")
    if simulate and not folder:
        parser.error("--coverage needs XLCORROSION_FIELD_DATA, for the rows on real tubes")
    PAGE.write_text(page(Path(folder) if folder else None, simulate), encoding="utf-8", newline="\n")
    if not folder:
        print("XLCORROSION_FIELD_DATA is not set, so the section on field data was kept as it was.")


if __name__ == "__main__":
    main()
