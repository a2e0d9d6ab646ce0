"""One run against another, and the tool against the ditch."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.studies.pipeline.analysis.growth import Measured
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.charts.points import by_distance, points

_STEPS = 300
_EIGHTY_PER_CENT = 1.2816  # SDs.


def growth(line: Line, measured: Measured) -> Figure:
    """The bound is drawn as the greatest in each step along the line."""
    defects, shown = line.defects, line.basis.shown
    scale, label = shown.size.size, f"Growth ({shown.size.symbol}/year)"
    own = measured.change * defects.wall / measured.overlay.run.years / scale
    figure, axes = by_distance(line, own, label, 1.9)
    x, upper = defects.distance * 1000 / shown.distance.size, measured.speeds.upper / scale
    rows = np.flatnonzero(~measured.own & ~defects.repaired & np.isfinite(upper))
    step = np.rint((x[rows] - x.min()) / (np.ptp(x) or 1) * _STEPS)
    order = np.lexsort((-upper[rows], step))
    drawn = rows[order[np.diff(step[order], prepend=-1) > 0]]
    look: dict[str, Any] = style.FITTED | {
        "color": style.INK,
        "linewidth": 1.1,
        "drawstyle": "steps-mid",
        "zorder": 7,
    }
    axes.plot(x[drawn], upper[drawn], label=f"Pooled, {wording.level(line.basis.confidence)} bound", **look)
    if len(alone := np.flatnonzero(measured.own)):
        alone = alone[np.argsort(-measured.speeds.mean[alone])][:100]
        look = style.FLAGGED | {"markersize": 6, "markeredgewidth": 0.8}
        axes.plot(x[alone], measured.speeds.mean[alone] / scale, label="Beyond tool error", **look)
    for each in (each for pool in measured.pools for each in pool.fast):
        ends = (end * 1000 / shown.distance.size for end in (each.start, each.end))
        axes.axvspan(next(ends), next(ends), label="Fast stretch", zorder=1, **style.BAND)
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    return figure


def run_against_run(line: Line, measured: Measured) -> Figure:
    overlay, defects = measured.overlay, line.defects
    before = 100 * np.append(overlay.survey.ratio, np.nan)[overlay.previous[defects.index]]
    figure, (axes, spread) = style.panels(2, height=2.3)
    points(axes, line, before, 100 * defects.ratio)
    _unity(axes, np.append(before, 100 * defects.ratio), 100 * measured.pools[0].error)
    year = line.basis.inspected.year if line.basis.inspected else ""
    axes.set(xlabel=f"Depth in {overlay.run.day.year} (% of wall)", ylabel=f"Depth in {year} (% of wall)")
    change = 100 * measured.change[np.isfinite(measured.change)]
    width = max(2, round(np.ptp(change) / 20))
    counts, edges = np.histogram(
        change, np.arange(change.min() // width, change.max() // width + 3) * width - 0.5
    )
    spread.stairs(counts, edges, fill=True, **style.BAND)
    spread.stairs(counts, edges, color=style.BLUE, linewidth=0.8)
    spread.axvline(0, color=style.INK, linewidth=0.8)
    spread.set(xlabel="Change in depth (% of wall)", ylabel="Matched defects")
    return figure


def tool_against_field(line: Line) -> Figure:
    ditch, shown = line.ditch, line.basis.shown
    lengths = np.isfinite(ditch.length)
    figure, plots = style.panels(1 + int(lengths.any()), height=2.3)
    tool = 100 * line.defects.ratio[ditch.defects]
    plots[0].plot(100 * ditch.ratio, tool, label="Dug defect", **style.POINTS)
    _unity(plots[0], np.append(tool, 100 * ditch.ratio), 100 * line.basis.depth_sd_share)
    plots[0].set(xlabel="Depth in the ditch (% of wall)", ylabel="Depth by the tool (% of wall)")
    for axes in plots[1:]:
        field, listed = (
            each[lengths] / shown.size.size for each in (ditch.length, line.defects.length[ditch.defects])
        )
        top = 1.1 * max(field.max(), listed.max())
        axes.plot(field, listed, **style.POINTS)
        axes.plot([0, top], [0, top], color=style.INK, linewidth=0.8)
        unit = shown.size.symbol
        axes.set(
            xlim=(0, top),
            ylim=(0, top),
            xlabel=f"Length in the ditch ({unit})",
            ylabel=f"Length by the tool ({unit})",
        )
    return figure


def _unity(axes: Axes, depths: Floats, sd: float) -> None:
    top = min(10 * (np.nanmax(depths) // 10 + 1), 104)
    ends = np.array([0, top])
    axes.plot(ends, ends, color=style.INK, linewidth=0.8, label="Equal")
    for sign in (-1, 1):
        axes.plot(ends, ends + sign * _EIGHTY_PER_CENT * sd, label="Tool error, 80 %", **style.ALTERNATIVE)
    axes.set(xlim=ends, ylim=ends)
