"""What a reader finds in the report. The figures are the refinery bundle's published ones."""

import base64
import html
import io
import re

import pytest
from pypdf import PdfReader

from tests.studies.bundles import bundle, one_column, refinery_rows, walls
from xlcorrosion import __version__
from xlcorrosion.report import pdf
from xlcorrosion.report.html import render_html


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page.partition("<body>")[2])).split())


@pytest.fixture(scope="module")
def refinery(tmp_path_factory):
    assessment = bundle(tmp_path_factory.mktemp("refinery"), refinery_rows(), tag="E-101")
    return assessment, render_html(assessment)


def test_the_evidence_is_all_there(refinery):
    assessment, page = refinery
    for expected in (
        *("4.97 %", "2,606", "95 % confidence", "typical bundle sizes", "more readings", "turn the verdict"),
        *("Method and assumptions", "Signature", assessment.file, assessment.sha256, __version__),
    ):
        assert expected in words(page)


def test_the_page_needs_no_other_file_and_marks_the_crossing(refinery):
    sources = re.findall(r'(?:src|href)="([^"]*)"', refinery[1])
    assert [source.partition(",")[0] for source in sources] == ["data:image/svg+xml;base64"] * 3
    assert "Crossing, 2,255 days" in base64.b64decode(sources[0].partition(",")[2]).decode()


def test_the_same_assessment_gives_the_same_page(refinery):
    assert render_html(refinery[0]) == refinery[1]


def test_page_one_answers_the_planner(refinery):
    if pdf.engine() is None:
        pytest.skip("nothing here can print a PDF")
    pages = PdfReader(io.BytesIO(pdf.render_pdf(refinery[1]))).pages
    first = " ".join(pages[0].extract_text().split())
    for expected in ("E-101", "Plan", "2,255 days", "small sample", f"Page 1 of {len(pages)}"):
        assert expected in first


def test_users_text_stays_text(tmp_path):
    text = '</style><script>"$x$" {{ 7 * 7 }}'
    rows = [["Tube", "Wall (mm)"], [text, 0.7], *([f"T{i}", wall] for i, wall in enumerate(walls()))]
    page = render_html(bundle(tmp_path, rows, tag=text, description=text))
    assert "<script" not in page
    assert page.count("</style>") == 1
    assert f"tube {text}" in words(page)


def test_inches_are_shown_in_inches(tmp_path):
    rows = one_column([round(wall / 25.4, 3) for wall in walls()], "Wall (in)")
    text = words(render_html(bundle(tmp_path, rows, required_wall="0.035 in", tubes="400")))
    assert "Required wall 0.035 in" in text
    assert " mm" not in text


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        (one_column([1.5, 1.6]), {}, "too few readings"),
        (one_column([0.7]), {}, "Plugging list"),
        (one_column([0.1, 0.2, 0.4], "Wall loss (mm)"), {}, "Nominal wall"),
        (one_column([1.0, 1.5, 2.1]), {}, "cannot rule out a leak"),
        (one_column(walls()), {"required_wall": None}, "Required wall not given"),
    ],
)
def test_a_thin_case_says_why(tmp_path, rows, settings, expected):
    text = words(render_html(bundle(tmp_path, rows, **settings)))
    assert expected in text
