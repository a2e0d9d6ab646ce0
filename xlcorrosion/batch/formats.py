"""The formats that a report is written in. A renderer's libraries load when it is first used."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlcorrosion.assets.assessment import Assessment
    from xlcorrosion.report.look import Look


@dataclass
class Document:
    """An assessment, and the work on it that several formats share."""

    assessment: "Assessment"
    look: "Look"

    @cached_property
    def page(self) -> str:
        from xlcorrosion.report.html import render_html

        return render_html(self.assessment, self.look)


def _pdf(document: Document) -> bytes:
    from xlcorrosion.report.pdf import render_pdf

    return render_pdf(document.page)


def _html(document: Document) -> bytes:
    return document.page.encode("utf-8", "replace")


def _xlsx(document: Document) -> bytes:
    from xlcorrosion.report.xlsx import render_xlsx

    return render_xlsx(document.assessment, document.look)


def _json(document: Document) -> bytes:
    from xlcorrosion.report.json import render_json

    return render_json(document.assessment).encode("utf-8", "replace")


# By the name given to --format, which is also the file's ending.
FORMATS: dict[str, Callable[[Document], bytes]] = {"pdf": _pdf, "html": _html, "xlsx": _xlsx, "json": _json}
