"""Printing a page with the first engine that works, and a night in which none is tried in vain twice."""

import hashlib
import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from xlcorrosion.report.pdf import engines
from xlcorrosion.report.pdf.engines import ENGINES, NAMES, Engine, PdfUnavailable
from xlcorrosion.report.pdf.environment import variables
from xlcorrosion.report.pdf.failures import Failures
from xlcorrosion.report.pdf.words import breakable

# The folder of tonight's failures. Workers inherit it.
_NIGHT = "XLCORROSION_PDF_FAILURES"
_LONGEST_CAUSE = 400


def render_pdf(html: str) -> bytes:
    """Print a self-contained page. Nothing that it refers to is loaded, apart from data: URLs."""
    text = html.replace("\0", "\ufffd").encode("utf-8", "replace")
    html, page = breakable(text.decode("utf-8")), hashlib.sha256(text).hexdigest()[:16]
    failures, wanted, causes = _failures(), engines.wanted(), []
    for name in wanted:
        with failures.turn(name, page):
            found = failures.bar(name, page) or engines.load(name)
            if isinstance(found, str):
                causes.append(found)
                continue
            try:
                content = found.print_page(html)
            except Exception as error:
                said = " ".join(str(error).split())[:_LONGEST_CAUSE].rstrip(".") or type(error).__name__
                causes.append(f"{NAMES[name]} failed: {said}.")
                failures.failed(name, page, causes[-1])
            else:
                failures.printed(name)
                return content
    raise PdfUnavailable(" ".join([*causes, engines.remedy(wanted)]))


def engine() -> str | None:
    """What `render_pdf` would try first, in words, or None when there is nothing."""
    try:
        found = (_failures().bar(name) or engines.load(name) for name in engines.wanted())
    except PdfUnavailable:
        return None
    return next((each.title for each in found if isinstance(each, Engine)), None)


@dataclass(frozen=True)
class Night:
    """What became of the engines in one run."""

    _failures: Failures

    def crashed(self) -> bool:
        """True once for each process that ended inside an engine. Its file deserves another try."""
        return self._failures.take_crash()

    def notes(self, lost: Iterable[str]) -> list[str]:
        """Sentences for the plan. `lost` is the message of PdfUnavailable for each report that met it."""
        notes = [
            f"{count:,} {'report has' if count == 1 else 'reports have'} no PDF. {cause}"
            for cause, count in Counter(lost).most_common()
        ]
        causes = {name: self._failures.bar(name) for name in ENGINES}
        working = [name for name in ENGINES if self._failures.has_printed(name) and not causes[name]]
        if working and (failed := list(filter(None, causes.values()))):
            notes.append(" ".join([*failed, f"{NAMES[working[0]]} printed in its place."]))
        return notes


@contextmanager
def night(name: str | None = None) -> Iterator[Night]:
    """Meanwhile this process, and those that it starts, share what they learn of the engines.

    `name` is one of ENGINES, to be used alone whatever the environment says.
    """
    chosen = {engines.VARIABLE: name} if name else {}
    with (
        tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as folder,
        variables({_NIGHT: folder, **chosen}),
    ):
        yield Night(Failures(Path(folder)))


def _failures() -> Failures:
    folder = os.environ.get(_NIGHT)
    return Failures(Path(folder) if folder else None)
