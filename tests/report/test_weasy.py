"""Charts drawn directly. What is expected is WeasyPrint's own rendering of the same SVG."""

import base64
import gc
import io
import os
import shutil
import subprocess
import weakref

import numpy as np
import pytest
from matplotlib.image import imread
from pypdf import PdfReader

from tests.support import ROOT
from xlcorrosion.charts import draw, style
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.report.pdf import engines
from xlcorrosion.report.pdf.drawing import Label, Unsupported, read_svg
from xlcorrosion.studies.asset import assess


@pytest.fixture
def weasy():
    if isinstance(engines.load("weasyprint"), str):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("WeasyPrint cannot load")
    from xlcorrosion.report.pdf import weasy

    return weasy


def chart(**line):
    with style.applied():
        figure, (axes,) = style.panels()
        axes.fill_between([0, 5], [0, 3], [2, 6], label="Band", **style.BAND)
        axes.plot([-2, 9], [0, 7], label="Fit", **style.FITTED, **line)
        axes.plot([1, 2, 3], [2, 4, 3], label="Reading <a> & b", **style.POINTS)
        axes.plot([2], [4], **style.FLAGGED)
        axes.axhline(1, **style.LIMIT)
        axes.set(xlim=(0, 5), xlabel="Age\n(days)", ylabel="Wall\n(mm)", title="Inspeção")
        style.legend(figure)
        return style.data_url(figure)


def content(url):
    return base64.b64decode(url.partition(",")[2])


def page(url):
    return f'<style>@page {{ size: 8in 4in; margin: 0.3in }}</style><img src="{url}" alt=""><p>After</p>'


def text(document):
    return PdfReader(io.BytesIO(document)).pages[0].extract_text()


def pixels(document):
    run = subprocess.run(["pdftoppm", "-r", "96", "-png"], input=document, capture_output=True, check=True)
    return imread(io.BytesIO(run.stdout))


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="pdftoppm is not installed")
def test_a_chart_looks_as_weasyprint_would_draw_it(weasy):
    html, fonts = page(chart()), weasy._shared_fonts()
    ours, theirs = weasy.print_page(html), weasy._print(html, fonts, {})
    assert ours == weasy._print(html, fonts, weasy._charts(html, fonts)) != theirs
    ink = (pixels(theirs) < 0.7).any(axis=2).sum()
    # Labels gain their kerning, which moves a few letters by part of a pixel.
    assert (np.abs(pixels(ours) - pixels(theirs)) > 0.3).any(axis=2).sum() < 0.03 * ink


def test_labels_stay_text_and_other_pages_leave_no_trace(weasy):
    first = weasy.print_page(page(chart()))
    assert "Reading <a> & b" in text(first)
    weasy.print_page("<p style='font: italic 30px serif'>Another page</p>")
    assert weasy.print_page(page(chart())) == first


def test_a_page_is_printed_unaided_if_direct_drawing_fails(weasy, monkeypatch):
    html = page(chart())
    monkeypatch.delattr(weasy._Chart, "_write")
    assert weasy.print_page(html) == weasy._print(html, weasy._shared_fonts(), {})


def test_what_is_not_understood_is_left_to_weasyprint(weasy):
    url = chart(alpha=0.5)
    with pytest.raises(Unsupported, match="opacity"):
        read_svg(content(url))
    assert weasy.print_page(page(url)) == weasy._print(page(url), weasy._shared_fonts(), {})


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<g id=", b'<g transform="scale(2)" id='),
        (b" L ", b" Q "),
        (b"<use ", b"<circle "),
        (b'viewBox="0 0', b'viewBox="5 0'),
        (b"linecap: butt}", b"linecap: round}"),
        (b"font-size", b"font-style: italic; font-size"),
        (b"</svg>", b""),
    ],
)
def test_other_svg_is_refused(old, new):
    with pytest.raises(Unsupported):
        read_svg(content(chart()).replace(old, new))


@pytest.mark.parametrize("name", ["refinery_bundle", "pump_seals", "pump_failures", "synthetic_pipeline"])
def test_real_charts_are_drawn_directly(name):
    (section,) = assess(ROOT / "workbooks" / "examples" / f"{name}.xlsx").sections
    drawings = [read_svg(content(url)) for url in draw(section.study.key, section.findings).values()]
    assert drawings
    assert all(any(isinstance(step, Label) for step in each.steps) for each in drawings)


def test_garbage_is_gone_and_the_collector_back_even_after_a_fault():
    class Knot:
        pass

    with pytest.raises(ZeroDivisionError), collected_afterwards():  # noqa: PT012
        knot = Knot()
        knot.itself, alive = knot, weakref.ref(knot)
        del knot
        raise ZeroDivisionError
    assert alive() is None
    assert gc.isenabled()
