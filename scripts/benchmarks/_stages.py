"""Where a worker's time goes."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from unittest.mock import patch

from xlcorrosion.charts import draw
from xlcorrosion.reading.reader import read_document
from xlcorrosion.report.html import render_html
from xlcorrosion.report.json import render_json
from xlcorrosion.report.pdf import render_pdf
from xlcorrosion.report.xlsx import render_xlsx
from xlcorrosion.studies.asset import assess

from ._workbooks import AS_OF


def stage_seconds(paths: Sequence[Path]) -> dict[str, float]:
    """Seconds in each stage, over these workbooks in every format.

    By the clock on the wall, since a browser that prints the PDF is another process.
    """
    seconds: dict[str, float] = defaultdict(float)

    def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: object, **options: object) -> object:
            start = time.perf_counter()
            result = function(*arguments, **options)
            seconds[stage] += time.perf_counter() - start
            return result

        return call

    with (
        patch("xlcorrosion.assets.loading.read_document", timed("reading", read_document)),
        patch("xlcorrosion.report.html.draw", timed("charts", draw)),
    ):
        for path in paths:
            assessment = timed("calculating", assess)(path, AS_OF)
            timed("PDF", render_pdf)(timed("HTML", render_html)(assessment))
            timed("xlsx and JSON", render_xlsx)(assessment)
            timed("xlsx and JSON", render_json)(assessment)
    seconds["calculating"] -= seconds["reading"]
    seconds["HTML"] -= seconds["charts"]
    return dict(seconds)
