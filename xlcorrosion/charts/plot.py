"""A Matplotlib Axes whose axes draw their own grid and labels.

Matplotlib builds three lines and two texts for every tick, which was most of a chart's time. These have no
tick objects, so one tick cannot be styled by itself and there are no minor ticks. Locators, formatters,
`grid`, and the label switches and `labelrotation` of `tick_params` work as usual.
"""

import math
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis, Tick, XAxis, YAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.path import Path

from xlcorrosion.charts.labels import DIGIT, LINE, lines, text_width, write

# All lengths are in points, as figures are made at 72 dots to the inch.
PAD = 3.5


@dataclass(frozen=True)
class Mark:
    """A tick. `share` is how far along its axis it lies, from 0 to 1."""

    share: float
    label: str


class _Scale(Axis):
    majorTicks: list[Tick] = []  # noqa: RUF012
    minorTicks: list[Tick] = []  # noqa: RUF012

    def get_major_ticks(self, numticks: int | None = None) -> list[Tick]:
        return []

    def get_minor_ticks(self, numticks: int | None = None) -> list[Tick]:
        return []

    def marks(self) -> list[Mark]:
        places = self.get_majorticklocs()
        labels = self.get_major_formatter().format_ticks(list(places))
        start, end, *along = self.get_transform().transform(np.append(self.get_view_interval(), places))
        shares = [float((each - start) / (end - start)) for each in along]
        options = self.get_tick_params()
        shown = options.get("labelleft", options.get("labelbottom", True))
        return sorted(
            (
                Mark(share, label if shown else "")
                for share, label in zip(shares, labels, strict=True)
                if -1e-9 <= share <= 1 + 1e-9
            ),
            key=lambda mark: mark.share,
        )

    def _grid(self, renderer: RendererBase, ends: list[tuple[float, float]]) -> None:
        if ends and self.get_tick_params().get("gridOn"):
            pen = renderer.new_gc()
            pen.set_foreground(rcParams["grid.color"])
            pen.set_linewidth(rcParams["grid.linewidth"])
            path = Path(ends, [Path.MOVETO, Path.LINETO] * (len(ends) // 2))
            renderer.draw_path(pen, path, self.axes.transAxes)


class Across(_Scale, XAxis):
    @property
    def angle(self) -> float:
        return abs(float(self.get_tick_params().get("rotation", 0)))

    def depth(self, marks: list[Mark]) -> float:
        """What the labels take below the plot, without the axis's name."""
        angle = math.radians(self.angle)
        heights = (
            LINE * lines(each.label) * math.cos(angle) + text_width(each.label) * math.sin(angle)
            for each in marks
        )
        return PAD + max(heights, default=0)

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        box, marks, angle = self.axes.bbox, self.marks(), self.angle
        self._grid(renderer, [(each.share, end) for each in marks for end in (0, 1)])
        for each in marks if angle else _apart(marks, box.width):
            x = box.x0 + each.share * box.width + DIGIT / 2 * math.sin(math.radians(angle))
            y = box.y0 - PAD - 1 - DIGIT * math.cos(math.radians(angle))
            write(renderer, each.label, x, y, 1 if angle else 0.5, angle)
        y = box.y0 - self.depth(marks) - PAD - DIGIT
        write(renderer, self.get_label_text(), box.x0 + box.width / 2, y, 0.5)


class Up(_Scale, YAxis):
    def depth(self, marks: list[Mark]) -> float:
        """What the labels take beside the plot, without the axis's name."""
        return PAD + max((text_width(each.label) for each in marks), default=0)

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        box, marks, name = self.axes.bbox, self.marks(), self.get_label_text()
        self._grid(renderer, [(end, each.share) for each in marks for end in (0, 1)])
        for each in marks:
            rise = (LINE * (lines(each.label) - 1) - DIGIT) / 2
            write(renderer, each.label, box.x0 - PAD, box.y0 + each.share * box.height + rise, 1)
        x = box.x0 - self.depth(marks) - PAD - 2.5 - LINE * (lines(name) - 1)
        write(renderer, name, x, box.y0 + box.height / 2, 0.5, 90)


def _apart(marks: list[Mark], length: float) -> list[Mark]:
    """Every label, or every second or third if they would run into each other."""
    for step in range(1, len(marks)):
        if all(
            (right.share - left.share) * length >= (text_width(left.label) + text_width(right.label)) / 2 + 2
            for left, right in pairwise(marks[::step])
        ):
            return marks[::step]
    return marks[:1]


class Plot(Axes):
    xaxis: Across
    yaxis: Up

    def __init__(self, figure: Figure, box: tuple[float, float, float, float]) -> None:
        super().__init__(figure, box)
        for spine in self.spines.values():
            spine.set_position(("outward", 0))  # Matplotlib leaves this to the first tick that it builds.

    def _init_axis(self) -> None:
        """As in Matplotlib's guide to custom projections."""
        self.xaxis, self.yaxis = Across(self, clear=False), Up(self, clear=False)
        for sides, axis in ((("bottom", "top"), self.xaxis), (("left", "right"), self.yaxis)):
            for side in sides:
                self.spines[side].register_axis(axis)

    def slant_crowded_names(self) -> None:
        """A number can be inferred from its neighbours, so it may be left out. A name cannot."""
        marks = self.xaxis.marks()
        named = any(re.search(r"[^\W\de]|\d-\d", each.label) for each in marks)
        if named and not self.xaxis.angle and _apart(marks, self.bbox.width) != marks:
            self.tick_params(axis="x", labelrotation=30)

    def overhang(self) -> tuple[float, float, float]:
        """How far its labels reach to the left, to the right and below."""
        across, width = self.xaxis.marks(), self.bbox.width
        left = self.yaxis.depth(self.yaxis.marks()) + PAD + LINE * lines(self.get_ylabel()) + 1
        right = 0.0
        for each in across:
            reach, angle = text_width(each.label), math.radians(self.xaxis.angle)
            before, after = (reach * math.cos(angle), LINE / 2) if angle else (reach / 2, reach / 2)
            left = max(left, before - each.share * width + 1)
            right = max(right, after - (1 - each.share) * width + 1)
        return left, right, self.xaxis.depth(across) + PAD + LINE * lines(self.get_xlabel())
