"""Rewrite docs/validation.md by running the worksheet functions on the papers' data.

The last section needs XLCORROSION_FIELD_DATA. Without it, that section is kept as it stands.
"""

import os
import textwrap
from collections.abc import Iterable
from pathlib import Path

from validation import field, published, recomputed, thickness

PAGE = Path(__file__).resolve().parent.parent / "docs" / "validation.md"
INTRODUCTION = """\
# Validation

`python scripts/build_validation.py` writes this page, and a test keeps it current. Each computed figure comes
from a [worksheet function](functions.md) called from Python, not from Excel. Agreement shows that the
equations are calculated as stated. Whether they suit your plant is the engineer's judgement, and no standards
body has certified the results. [Methods](methods/README.md) credits the papers in full."""


def wrapped(parts: Iterable[str]) -> str:
    """Paragraphs are filled; headings and tables stay as they are."""
    wrapper = textwrap.TextWrapper(120, break_long_words=False, break_on_hyphens=False)
    return "\n\n".join(part if part.startswith(("#", "|")) else wrapper.fill(part) for part in parts)


def page(field_data: Path | None) -> str:
    if field_data:
        ending = wrapped(field.section(field_data))
    else:
        ending = PAGE.read_text(encoding="utf-8").partition(field.HEADING)[2].strip()
    opening = wrapped(
        [INTRODUCTION, *published.section(), *recomputed.section(), *thickness.section(), field.HEADING]
    )
    return f"{opening}\n\n{ending}\n"


if __name__ == "__main__":
    folder = os.environ.get("XLCORROSION_FIELD_DATA")
    PAGE.write_text(page(Path(folder) if folder else None), encoding="utf-8", newline="\n")
    if not folder:
        print("XLCORROSION_FIELD_DATA is not set, so the section on field data was kept as it was.")
