"""The defects against their limits, and their probabilities over time."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from xlcorrosion.charts import style
from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.analysis.chances import Outlook
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.strength import allowable_ratio
from xlcorrosion.studies.pipeline.charts.points import by_distance, points

_MOST_PIPES = 2
_LEAST_CHANCE = 1e-5

_DASHES = ("-", (0, (5, 2)), (0, (1, 1.4)), (0, (6, 2, 1, 2)), (0, (2.5, 2.5)))
_COLOURS = (style.INK, style.RED, style.BLUE, style.GREY, style.GREY)


def along(line: Line, values: Floats, label: str, limit: float) -> Figure:
    figure, axes = by_distance(line, values, label, 1.6)
    axes.axhline(limit, label="Limit", **style.LIMIT)
    if limit > 1:
        axes.set_ylim(0, 104)
        axes.set_yticks(range(0, 101, 20))
    return figure


def clock(line: Line) -> Figure:
    figure, axes = by_distance(line, line.defects.clock, "Clock position", 1.6)
    axes.set_ylim(12.3, -0.3)
    axes.set_yticks(range(0, 13, 3), ["12:00", "3:00", "6:00", "9:00", "12:00"])
    return figure


def allowable(line: Line) -> Figure:
    """A plot for each kind of pipe: that of the worst defect first, and then the commonest."""
    defects, shown = line.defects, line.basis.shown
    pipes = np.array(
        [defects.diameter, defects.wall, defects.smys, defects.smts, defects.maop, defects.factor]
    )
    kinds = np.zeros(len(defects), dtype=np.intp)
    for values in pipes:
        distinct, codes = np.unique(values, return_inverse=True)
        kinds = np.unique(kinds * len(distinct) + codes, return_inverse=True)[1]
    ranked = [*kinds[line.schedule.order[:1]], *np.argsort(-np.bincount(kinds), kind="stable")[:_MOST_PIPES]]
    chosen = list(dict.fromkeys(ranked))[:_MOST_PIPES]
    figure, plots = style.panels(len(chosen), height=2.1)
    lengths = np.maximum(defects.length, 1)
    grid = np.geomspace(min(lengths.min() / 1.3, 10), max(lengths.max() * 1.3, 1200), 240)
    for axes, kind in zip(plots, chosen, strict=True):
        diameter, wall, smys, smts, maop, factor = pipes[:, np.argmax(kinds == kind)]
        if line.basis.safety_class:
            like = replace(defects.take(np.full(len(grid), np.argmax(kinds == kind))), length=grid)
            curve = 100 * allowable_ratio(like, line.basis)
            axes.plot(grid / shown.size.size, curve, label=line.basis.method_name, zorder=5, **style.FITTED)
        for method, dash, colour in zip(
            () if line.basis.safety_class else burst.METHODS, _DASHES, _COLOURS, strict=False
        ):
            strength = smts if method in burst.USES_TENSILE else smys
            deepest = burst.allowable_depth(method, diameter, wall, grid, strength, maop, factor)
            if np.isfinite(strength) and np.isfinite(deepest).any():
                look: dict[str, Any] = {"linestyle": dash, "color": colour, "label": burst.NAMES[method]}
                width = 1.7 if method == line.basis.method else 0.9
                axes.plot(grid / shown.size.size, 100 * deepest / wall, linewidth=width, zorder=5, **look)
        points(axes, line, lengths / shown.size.size, 100 * defects.ratio, kinds == kind, log=True)
        axes.set(xscale="log", xlabel=f"Length ({shown.size.symbol})", ylabel="Depth (% of wall)")
        axes.set(xlim=grid[[0, -1]] / shown.size.size, ylim=(0, 104), yticks=range(0, 101, 20))
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_minor_locator(NullLocator())
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        pressure = f"{maop / shown.pressure.size:,.4g} {shown.pressure.symbol}"
        axes.set_title(f"Wall {wall / shown.size.size:.4g} {shown.size.symbol}, MAOP {pressure}")
    return figure


def over_time(line: Line, outlook: Outlook) -> Figure:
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
