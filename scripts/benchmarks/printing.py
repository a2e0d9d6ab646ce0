"""Charts and PDF on the synthetic site: twenty workbooks in one process, and a night with each engine."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

from matplotlib.axes import Axes

from xlcorrosion.charts import draw
from xlcorrosion.report import pdf
from xlcorrosion.report.html import render_html
from xlcorrosion.studies.asset import assess

from . import Measurement, best_times
from ._command import report
from ._workbooks import AS_OF, MIX, write_site


def measure(workbooks: int = 100) -> Iterator[Measurement]:
    yield from _stages(min(workbooks, len(MIX)))
    yield _nights(workbooks)


def _nights(workbooks: int) -> Measurement:
    seconds = []
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        write_site(site := Path(scratch, "site"), workbooks)
        for engine in ("weasyprint", "plutoprint"):
            with pdf.night(engine):
                seconds.append(report(site, out := Path(scratch, engine), "pdf,html,xlsx,json", 2).seconds)
            if len(list((out / "assets").rglob("*.pdf"))) != workbooks:
                raise RuntimeError(f"{engine} did not print every report")
    slow, fast = seconds
    name = f"A night with WeasyPrint / with PlutoPrint, {workbooks} workbooks"
    return Measurement(name, slow / fast, at_least=2.5, detail=f"{slow:.1f} s / {fast:.1f} s, two workers")


def _stages(workbooks: int) -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        assessments = [assess(path, AS_OF) for path in write_site(Path(scratch), workbooks)]
    pages = list(map(render_html, assessments))

    def charts() -> None:
        for assessment in assessments:
            for section in assessment.sections:
                draw(section.study.key, section.findings)

    def plain_charts() -> None:
        with patch("xlcorrosion.charts.style.Plot", Axes), patch("xlcorrosion.charts.key.PLAIN", ()):
            charts()

    def printed_by(engine: str) -> None:
        with pdf.night(engine):
            for page in pages:
                pdf.render_pdf(page)

    def each(slow: float, fast: float) -> str:
        return f"{1000 * slow / workbooks:.0f} / {1000 * fast / workbooks:.0f} ms a report"

    slow, fast = best_times(plain_charts, charts, rounds=2)
    yield Measurement(
        "Charts with Matplotlib's axes and legend / ours", slow / fast, at_least=2, detail=each(slow, fast)
    )
    slow, fast = best_times(lambda: printed_by("weasyprint"), lambda: printed_by("plutoprint"), rounds=2)
    yield Measurement("PDF by WeasyPrint / by PlutoPrint", slow / fast, at_least=10, detail=each(slow, fast))
