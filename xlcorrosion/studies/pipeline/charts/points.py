"""Defects as points. However long the list, a chart draws a bounded number of them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from xlcorrosion.charts import style
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices

_MOST_DOTS, _MOST_MARKERS = 3000, 200
_ALWAYS_DRAWN = 50

_WITHIN: dict[str, Any] = style.DOTS | {"color": style.BLUE, "markeredgewidth": 0, "markersize": 3}
_FAILING: dict[str, Any] = style.POINTS | {"marker": "^", "markersize": 5.5, "color": style.RED, "zorder": 6}
_REPAIRED: dict[str, Any] = style.POINTS | {"markerfacecolor": "white", "markeredgewidth": 0.7, "zorder": 5}


def thinned(x: Floats, y: Floats, rows: Indices, most: int) -> Indices:
    """The first of `rows`, and one from each occupied cell of the finest grid that keeps them few."""
    rows = rows[np.isfinite(x[rows]) & np.isfinite(y[rows])]
    kept, cells = rows, 400
    while len(kept) > most:
        across, up = ((each[rows] - each[rows].min()) / (np.ptp(each[rows]) or 1) for each in (x, y))
        _, first = np.unique(np.rint(across * cells) * cells + np.rint(up * cells / 3), return_index=True)
        kept, cells = np.union1d(rows[first], rows[:_ALWAYS_DRAWN]), int(cells * 0.8)
    return kept


def points(
    axes: Axes, line: Line, x: Floats, y: Floats, among: Flags | None = None, log: bool = False
) -> None:
    order = line.schedule.order
    for rows, look, label in (
        (order[~line.schedule.exceeded[order]], _WITHIN, "Unrepaired"),
        (line.failing, _FAILING, "Past a limit"),
        (line.repaired, _REPAIRED, "Repaired"),
    ):
        most = _MOST_DOTS if look is _WITHIN else _MOST_MARKERS
        drawn = thinned(np.log(x) if log else x, y, rows if among is None else rows[among[rows]], most)
        if len(drawn) > _MOST_MARKERS:
            _dots(axes, x[drawn], y[drawn])
            drawn = drawn[:1]
        if drawn.size:
            axes.plot(x[drawn], y[drawn], label=label, **look)


def _dots(axes: Axes, x: Floats, y: Floats) -> None:
    """As one path of round-ended strokes with no length, which prints far faster than a marker for each."""
    points = np.column_stack([x, y])
    path = Path(np.repeat(points, 2, axis=0), np.tile([Path.MOVETO, Path.LINETO], len(points)))
    path.should_simplify = False
    look = {"edgecolor": style.BLUE, "linewidth": _WITHIN["markersize"], "zorder": _WITHIN["zorder"]}
    axes.add_artist(PathPatch(path, fill=False, capstyle="round", snap=False, **look))
    axes.update_datalim(points)


def by_distance(line: Line, values: Floats, label: str, height: float) -> tuple[Figure, Axes]:
    figure, (axes,) = style.panels(height=height)
    axes.margins(x=0.015)
    unit = line.basis.shown.distance
    points(axes, line, line.defects.distance * 1000 / unit.size, values)
    ends = [end * 1000 / unit.size for each in line.run.chosen for end in each.part.reach]
    axes.update_datalim([(end, 0) for end in ends], updatey=False)
    axes.set(xlabel=f"Distance ({unit.symbol})", ylabel=label)
    return figure, axes
