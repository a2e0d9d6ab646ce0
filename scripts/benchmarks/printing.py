"""Charts and PDF, in one process, on the reports of twenty workbooks of the synthetic site."""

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
from ._workbooks import AS_OF, MIX, write_site


def measure(workbooks: int = len(MIX), rounds: int = 3) -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        assessments = [assess(path, AS_OF) for path in write_site(Path(scratch), workbooks)]
    pages = list(map(render_html, assessments))

    def charts() -> None:
        for assessment in assessments:
            for section in assessment.sections:
                draw(section.study.key, section.findings)

    def plain_charts() -> None:
        with patch("xlcorrosion.charts.style.Plot", Axes):
            charts()

    def printed_by(engine: str) -> None:
        with pdf.night(engine):
            for page in pages:
                pdf.render_pdf(page)

    def each(slow: float, fast: float) -> str:
        return f"{1000 * slow / workbooks:.0f} / {1000 * fast / workbooks:.0f} ms a report"

    slow, fast = best_times(plain_charts, charts, rounds=rounds)
    yield Measurement(
        "Charts on Matplotlib's own axes / ours", slow / fast, at_least=2, detail=each(slow, fast)
    )
    slow, fast = best_times(lambda: printed_by("weasyprint"), lambda: printed_by("plutoprint"), rounds=rounds)
    yield Measurement("PDF by WeasyPrint / by PlutoPrint", slow / fast, at_least=10, detail=each(slow, fast))
