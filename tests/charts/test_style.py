"""Every label is whole and in its place. Widths are from fontTools, and places from Matplotlib's own axes."""

import base64
import math
import re
from itertools import pairwise

import pytest
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.axes import Axes

from tests.support import ROOT
from xlcorrosion import fonts
from xlcorrosion.charts import draw, style
from xlcorrosion.report.pdf.drawing import Label, read_svg
from xlcorrosion.studies.asset import assess

FONT = TTFont(fonts.FILES["normal"])
WIDTHS = {
    chr(code): FONT["hmtx"][name][0] / FONT["head"].unitsPerEm for code, name in FONT.getBestCmap().items()
}


def read(url):
    return read_svg(base64.b64decode(url.partition(",")[2]))


def labels(drawing):
    return [step for step in drawing.steps if isinstance(step, Label)]


def ends(label):
    width = label.size * sum(WIDTHS[letter] for letter in label.text)
    along = (-label.anchor * width, (1 - label.anchor) * width)
    return [
        (label.x + each * math.cos(label.angle), label.y + each * math.sin(label.angle)) for each in along
    ]


def assert_whole(drawing):
    for label in labels(drawing):
        for x, y in ends(label):
            assert 0 <= x <= drawing.width, label
            assert 0 <= y <= drawing.height, label


def chart(prepare, count=1):
    with style.applied():
        figure, plots = style.panels(count)
        for axes in plots:
            prepare(axes)
        style.legend(figure)
        return read(style.data_url(figure))


def test_a_label_at_the_very_end_of_an_axis_is_whole():
    (section,) = assess(ROOT / "tests" / "cases" / "failures" / "axis_label.csv").sections
    for url in draw(section.study.key, section.findings).values():
        assert_whole(read(url))


@settings(max_examples=15, deadline=None, derandomize=True)
@given(power=st.integers(-6, 9), lead=st.sampled_from([1, 2, 5, 8]), count=st.integers(1, 2))
def test_numbers_of_any_length_are_whole_and_apart(power, lead, count):
    end = lead * 10.0**power
    drawing = chart(lambda axes: axes.set(xlim=(0, end), ylim=(-end, end), ylabel="Wall"), count)
    assert_whole(drawing)
    foot = max(label.y for label in labels(drawing))
    spans = sorted(ends(label) for label in labels(drawing) if label.y == foot)
    assert len(spans) >= 2 * count
    assert all(left[1] < right[0] for left, right in pairwise(spans))


def test_long_names_and_a_long_legend_get_room():
    names = [f"External leakage of process medium {number}" for number in range(7)]

    def prepare(axes):
        for number, name in enumerate(names):
            axes.plot([number], [number], label=f"{name}.")
        axes.set_yticks(range(7), names)
        axes.set_xticks(range(7), [f"Inspection of May 202{number}" for number in range(7)])
        axes.set(xlabel="Name", title="W" * 60)

    drawing = chart(prepare)
    assert_whole(drawing)
    heights = {label.text: label.y for label in labels(drawing)}
    assert {*names, "Inspection of May 2020", "Inspection of May 2021"} <= heights.keys()
    assert min(heights[f"{name}."] for name in names) > heights["Name"] + 8


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_lines_grid_and_labels_are_where_matplotlibs_own_axes_put_them(scale, monkeypatch):
    def prepare(axes):
        axes.plot([3, 40, 700], [-1, 4, 2], marker="o")
        axes.set(xscale=scale, xlim=(2, 750), ylim=(5.5, -1.5))
        axes.set_xticks([1, 50, 100, 500], ["a", "b", "c", "d"])
        axes.minorticks_off()

    def strokes(drawing):
        paths = re.findall(
            r"[\d. ]+ m(?: [\d. ]+ l)+", "\n".join(each for each in drawing.steps if isinstance(each, str))
        )
        return sorted([round(float(each), 2) for each in re.findall(r"[\d.]+", path)] for path in paths)

    def middles(drawing):
        return {label.text: (sum(x for x, _ in ends(label)) / 2, label.y) for label in labels(drawing)}

    ours = chart(prepare)
    monkeypatch.setattr(style, "Plot", Axes)
    theirs = chart(prepare)
    assert strokes(ours) == strokes(theirs)
    assert middles(ours) == {text: pytest.approx(place, abs=1.5) for text, place in middles(theirs).items()}


@pytest.mark.parametrize(
    ("drawn", "stroke"),
    [
        (lambda axes: axes.plot([0, 1], [0, 1], "--o", color="#123456", label="Named"), "RG"),
        (lambda axes: axes.fill_between([0, 1], 0, 1, color="#123456", linewidth=0, label="Named"), "rg"),
        (lambda axes: axes.bar([0], [1], color="#123456", label="Named"), "rg"),
        (lambda axes: axes.hlines(0, 0, 1, color="#123456", label="Named"), "RG"),
    ],
)
def test_the_legend_shows_each_kind_of_mark_in_its_colour(drawn, stroke):
    steps = chart(drawn).steps
    *_, sample, _, name = (each for each in steps if each != "Q")
    assert name.text == "Named"
    assert f"0.0706 0.2039 0.3373 {stroke}" in sample
