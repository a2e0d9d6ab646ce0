"""The legend under a figure, in as many centred rows as it needs. Lengths are in points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import IdentityTransform

from xlcorrosion.charts import margins
from xlcorrosion.charts.labels import DIGIT, text_width, write

_SAMPLE, _GAP, _SPACING, _ROW, _BASELINE = 16.0, 4.0, 8.0, 12.0, 5.0
# Anything else is left to Matplotlib's legend, which takes as long as a plot.
PLAIN: tuple[type, ...] = (Line2D, Patch, PolyCollection, BarContainer)


def add_key(figure: Figure, entries: Mapping[str, Any]) -> None:
    """`entries` are the things drawn, by their labels. The figure has room for one row."""
    rows = _rows(list(entries), figure.bbox.width)
    if len(rows) > 1:
        margins.extend_below(figure, (len(rows) - 1) * _ROW)
    if all(isinstance(each, PLAIN) for each in entries.values()):
        figure.add_artist(_Key(figure, entries, rows))
    else:
        columns = -(-len(entries) // len(rows))
        spacing = {"borderaxespad": 0, "columnspacing": 0.9, "handletextpad": 0.5}
        figure.legend(list(entries.values()), list(entries), loc="lower center", ncols=columns, **spacing)


def _width(labels: list[str]) -> float:
    return sum(_SAMPLE + _GAP + text_width(each) + _SPACING for each in labels) - _SPACING


def _rows(labels: list[str], width: float) -> list[list[str]]:
    """The fewest that fit, about equally full."""
    for count in range(1, len(labels) + 1):
        each = -(-len(labels) // count)
        rows = [labels[start : start + each] for start in range(0, len(labels), each)]
        if each == 1 or max(map(_width, rows)) <= width - 2:
            return rows
    return []


class _Key(Artist):
    zorder = 5

    def __init__(self, figure: Figure, entries: Mapping[str, Any], rows: list[list[str]]) -> None:
        super().__init__()
        self._figure, self._entries, self._rows = figure, entries, rows

    def draw(self, renderer: RendererBase) -> None:
        for at, row in enumerate(reversed(self._rows)):
            x, y = (renderer.get_canvas_width_height()[0] - _width(row)) / 2, _BASELINE + at * _ROW
            for label in row:
                sample = _sample(self._entries[label], x, y)
                sample.set_figure(self._figure)
                sample.draw(renderer)
                write(renderer, label, x + _SAMPLE + _GAP, y, 0)
                x += _width([label]) + _SPACING


def _sample(drawn: Any, x: float, y: float) -> Artist:
    sample: Artist
    if isinstance(drawn, Line2D):
        sample = Line2D([x, x + _SAMPLE / 2, x + _SAMPLE], [y + DIGIT / 2] * 3, markevery=[1])
        sample.update_from(drawn)
        sample.set_drawstyle("default")
    elif isinstance(drawn, PolyCollection):
        face, edge = (next(iter(each), "none") for each in (drawn.get_facecolor(), drawn.get_edgecolor()))
        sample = Rectangle((x, y), _SAMPLE, DIGIT, fc=face, ec=edge, lw=np.max(drawn.get_linewidth()))
    else:
        sample = Rectangle((x, y), _SAMPLE, DIGIT)
        sample.update_from(drawn[0] if isinstance(drawn, BarContainer) else drawn)
    sample.set_transform(IdentityTransform())
    sample.set_clip_on(False)
    return sample
