"""The charts of a pipeline. However long the list, each draws a bounded number of points."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from xlcorrosion.charts import style
from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.analysis.findings import PipelineFindings
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.schedule import Outlook
from xlcorrosion.studies.pipeline.records.basis import DEEPEST
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices

_MOST_DOTS, _MOST_MARKERS = 3000, 200
_ALWAYS_DRAWN = 50
_MOST_PIPES = 2
_LEAST_CHANCE = 1e-5

_WITHIN: dict[str, Any] = style.DOTS | {"color": style.BLUE, "markeredgewidth": 0, "markersize": 3}
_FAILING: dict[str, Any] = style.POINTS | {"marker": "^", "markersize": 5.5, "color": style.RED, "zorder": 6}
_REPAIRED: dict[str, Any] = style.POINTS | {"markerfacecolor": "white", "markeredgewidth": 0.7, "zorder": 5}
_DASHES = ("-", (0, (5, 2)), (0, (1, 1.4)), (0, (6, 2, 1, 2)), (0, (2.5, 2.5)))
_COLOURS = (style.INK, style.RED, style.BLUE, style.GREY, style.GREY)


def charts(findings: PipelineFindings) -> dict[str, Figure]:
    line = findings.line
    defects, figures = line.defects, {}
    if np.isfinite(defects.ratio).any():
        figures["depth"] = _along(line, 100 * defects.ratio, "Depth (% of wall)", 100 * DEEPEST)
    if np.isfinite(line.strength.erf).any():
        figures["erf"] = _along(line, line.strength.erf, "ERF", 1)
        figures["allowable"] = _allowable(line)
    if np.isfinite(defects.clock).any():
        figures["clock"] = _clock(line)
    if line.outlook:
        figures["outlook"] = _outlook(line, line.outlook)
    for figure in figures.values():
        style.legend(figure)
    return figures


def _thinned(x: Floats, y: Floats, rows: Indices, most: int) -> Indices:
    """The first of `rows`, and one from each occupied cell of the finest grid that keeps them few."""
    rows = rows[np.isfinite(x[rows]) & np.isfinite(y[rows])]
    kept, cells = rows, 400
    while len(kept) > most:
        across, up = ((each[rows] - each[rows].min()) / (np.ptp(each[rows]) or 1) for each in (x, y))
        _, first = np.unique(np.rint(across * cells) * cells + np.rint(up * cells / 3), return_index=True)
        kept, cells = np.union1d(rows[first], rows[:_ALWAYS_DRAWN]), int(cells * 0.8)
    return kept


def _points(
    axes: Axes, line: Line, x: Floats, y: Floats, among: Flags | None = None, log: bool = False
) -> None:
    order = line.growth.order
    for rows, look, label in (
        (order[~line.growth.exceeded[order]], _WITHIN, "Unrepaired"),
        (line.failing, _FAILING, "Past a limit"),
        (line.repaired, _REPAIRED, "Repaired"),
    ):
        most = _MOST_DOTS if look is _WITHIN else _MOST_MARKERS
        drawn = _thinned(np.log(x) if log else x, y, rows if among is None else rows[among[rows]], most)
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


def _by_distance(line: Line, values: Floats, label: str, height: float) -> tuple[Figure, Axes]:
    figure, (axes,) = style.panels(height=height)
    box = axes.get_position()
    axes.set_position((box.x0, box.y0, box.width - 0.02, box.height))  # room for a long last distance
    axes.margins(x=0.015)
    unit = line.basis.shown.distance
    _points(axes, line, line.defects.distance * 1000 / unit.size, values)
    ends = [end * 1000 / unit.size for each in line.run.chosen for end in each.part.reach]
    axes.update_datalim([(end, 0) for end in ends], updatey=False)
    axes.set(xlabel=f"Distance ({unit.symbol})", ylabel=label)
    return figure, axes


def _along(line: Line, values: Floats, label: str, limit: float) -> Figure:
    figure, axes = _by_distance(line, values, label, 1.6)
    axes.axhline(limit, label="Limit", **style.LIMIT)
    if limit > 1:
        axes.set_ylim(0, 104)
        axes.set_yticks(range(0, 101, 20))
    return figure


def _clock(line: Line) -> Figure:
    figure, axes = _by_distance(line, line.defects.clock, "Clock position", 1.6)
    axes.set_ylim(12.3, -0.3)
    axes.set_yticks(range(0, 13, 3), ["12:00", "3:00", "6:00", "9:00", "12:00"])
    return figure


def _allowable(line: Line) -> Figure:
    """A plot for each kind of pipe: that of the worst defect first, and then the commonest."""
    defects, shown = line.defects, line.basis.shown
    pipes = np.array(
        [defects.diameter, defects.wall, defects.smys, defects.smts, defects.maop, defects.factor]
    )
    kinds = np.zeros(len(defects), dtype=np.intp)
    for values in pipes:
        distinct, codes = np.unique(values, return_inverse=True)
        kinds = np.unique(kinds * len(distinct) + codes, return_inverse=True)[1]
    ranked = [*kinds[line.growth.order[:1]], *np.argsort(-np.bincount(kinds), kind="stable")[:_MOST_PIPES]]
    chosen = list(dict.fromkeys(ranked))[:_MOST_PIPES]
    figure, plots = style.panels(len(chosen), height=2.1)
    lengths = np.maximum(defects.length, 1)
    grid = np.geomspace(min(lengths.min() / 1.3, 10), max(lengths.max() * 1.3, 1200), 240)
    for axes, kind in zip(plots, chosen, strict=True):
        diameter, wall, smys, smts, maop, factor = pipes[:, np.argmax(kinds == kind)]
        for method, dash, colour in zip(burst.METHODS, _DASHES, _COLOURS, strict=False):
            strength = smts if method in burst.USES_TENSILE else smys
            deepest = burst.allowable_depth(method, diameter, wall, grid, strength, maop, factor)
            if np.isfinite(strength) and np.isfinite(deepest).any():
                look: dict[str, Any] = {"linestyle": dash, "color": colour, "label": burst.NAMES[method]}
                width = 1.7 if method == line.basis.method else 0.9
                axes.plot(grid / shown.size.size, 100 * deepest / wall, linewidth=width, zorder=5, **look)
        _points(axes, line, lengths / shown.size.size, 100 * defects.ratio, kinds == kind, log=True)
        axes.set(xscale="log", xlabel=f"Length ({shown.size.symbol})", ylabel="Depth (% of wall)")
        axes.set(xlim=grid[[0, -1]] / shown.size.size, ylim=(0, 104), yticks=range(0, 101, 20))
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_minor_locator(NullLocator())
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        pressure = f"{maop / shown.pressure.size:,.4g} {shown.pressure.symbol}"
        axes.set_title(f"Wall {wall / shown.size.size:.4g} {shown.size.symbol}, MAOP {pressure}")
    return figure


def _outlook(line: Line, outlook: Outlook) -> Figure:
    figure, plots = style.panels(2, height=1.9)
    day = line.basis.inspected
    if not outlook.timed:
        x, label = 100 * outlook.steps, "Further loss (% of wall)"
    elif day:
        x, label = style.year(day) + outlook.steps, "Year"
    else:
        x, label = outlook.steps, "Years after the run"
    for axes, title, chances in zip(plots, ("Burst", "Leak"), (outlook.burst, outlook.leak), strict=True):
        for at, values, dash, colour in zip(outlook.defects, chances, _DASHES, _COLOURS, strict=False):
            name = f"Row {line.row(line.defects.index[at])[:16]}"
            axes.plot(x, np.maximum(values, 1e-300), linestyle=dash, color=colour, linewidth=1.2, label=name)
        least = min(np.nanmin(chances), line.basis.allowed or 1)
        axes.set(yscale="log", ylim=(np.clip(least / 2, _LEAST_CHANCE, 0.01), 1.3), xlim=(x[0], x[-1]))
        axes.set(title=title, xlabel=label, ylabel="Probability (%)")
        axes.yaxis.set_minor_locator(NullLocator())
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:g}"))
        style.year_axis(axes)
    if line.basis.allowed:
        plots[0].axhline(line.basis.allowed, label="Allowed", color=style.RED, linewidth=0.6)
    return figure
