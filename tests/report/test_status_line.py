"""The line under the status on page one says only what the governing study found."""

import re

import pytest

from tests.support import assess_rows
from xlcorrosion.report.html import render_html

HISTORY = [("Hours", "Failures"), (20000, 1), (18000, 2), (12000, 0)]
VALUES = [(value,) for value in (310, 420, 455, 530, 610, 700)]


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        (HISTORY, {"Mission time": "720 h", "Allowed probability": "10 %"}, "Within the allowed probability"),
        (HISTORY, {"Mission time": "720 h", "Allowed probability": "1 %"}, "Action is needed now"),
        (HISTORY, {}, "More information is needed"),
        ([("Strength (MPa)",), *VALUES], {}, "Strengths are described, not judged"),
        ([("Life (days)",), *VALUES], {}, "More information is needed"),
        (
            [("Life (weeks)",), *VALUES],
            {"Current age": "1", "Allowed probability": "10 %", "Inspection date": "2025-12-01"},
            "Not due within a year",
        ),
    ],
)
def test_the_line_under_the_status(tmp_path, rows, settings, expected):
    page = render_html(assess_rows(tmp_path, rows, **settings))
    assert re.search(r'class="status">.*?</strong>\s*<span>(.*?)</span>', page, re.DOTALL)[1] == expected
