"""A bundle's walls, their probability plots, and the UCL against age."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.methods import gumbel, gumbel_exact
from xlcorrosion.model import wording
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.analysis.inspection import Inspection
from xlcorrosion.studies.tubes.analysis.schedule import Schedule
from xlcorrosion.studies.tubes.records.basis import Basis

MOST_PLOTS = 6
_MOST_POINTS = 300
_UNSIZED: dict[str, Any] = style.DOTS | {"marker": "^", "color": style.GREY}
_SHARES = (0.0001, 0.001, 0.01, 0.1, 0.5, 0.99)


def _shown(count: int) -> list[int]:
    """Which of so many sorted readings to draw: all of both ends, and enough of the middle."""
    if count <= _MOST_POINTS:
        return list(range(count))
    end = _MOST_POINTS // 3
    middle = np.linspace(end, count - end - 1, end).round().astype(int).tolist()
    return [*range(end), *middle, *range(count - end, count)]


def _flagged(findings: TubeFindings) -> list[float]:
    """The walls that turn the verdict, unless so many do that none stands out."""
    walls = sorted({each.reading.wall for each in findings.turning})
    return walls if len(walls) <= 3 else []


def readings(findings: TubeFindings) -> Figure:
    basis, size = findings.basis, findings.basis.unit.size
    inspections = findings.inspections[-MOST_PLOTS:]
    figure, (axes,) = style.panels(height=1.6)
    for position, inspection in enumerate(inspections):
        sample = inspection.sample
        shown = np.argsort(sample.walls, kind="stable")[_shown(sample.n)]
        walls, sized = sample.walls[shown] / size, sample.sized[shown]
        # Steps of the golden ratio spread equal readings sideways, the same way every time.
        across = position + 0.5 * ((np.arange(walls.size) * 0.618034 + 0.5) % 1 - 0.5)
        for chosen, label, look in ((sized, "Reading", style.DOTS), (~sized, "At least this", _UNSIZED)):
            if chosen.any():
                axes.plot(across[chosen], walls[chosen], label=label, **look)
    if basis.nominal is not None:
        axes.axhline(basis.nominal / size, label="Nominal wall", **style.EVENT)
    if basis.required is not None:
        axes.axhline(basis.required / size, label="Required wall", **style.LIMIT)
    axes.set_xticks(range(len(inspections)), [each.sample.label for each in inspections])
    axes.set(xlim=(-0.5, len(inspections) - 0.5), ylim=(0, 1.05 * axes.get_ylim()[1]))
    axes.set_ylabel(f"Wall ({basis.unit.symbol})")
    axes.set_xlabel("Inspection")
    axes.grid(visible=False, axis="x")
    style.legend(figure)
    return figure


def probability_plots(findings: TubeFindings) -> Figure:
    inspections = [each for each in findings.inspections if each.fit][-MOST_PLOTS:]
    figure, plots = style.panels(len(inspections), height=1.75 if len(inspections) > 2 else 2.3)
    for axes, inspection in zip(plots, inspections, strict=True):
        _probability_plot(axes, inspection, findings)
    style.legend(figure)
    return figure


def _probability_plot(axes: Axes, inspection: Inspection, findings: TubeFindings) -> None:
    basis, fit, size = findings.basis, inspection.fit, findings.basis.unit.size
    assert fit is not None
    shown = _shown(fit.n)
    walls = np.sort(fit.readings)[shown]
    heights = np.array([gumbel.reduced_variate((rank + 0.7) / (fit.units + 0.4)) for rank in shown])
    low = min(gumbel.reduced_variate(0.001), heights[0] - 0.3)
    high = max(gumbel.reduced_variate(0.995), heights[-1] + 0.2)
    grid = np.linspace(low, high, 14)
    shares = [gumbel.probability_of(reduced) for reduced in grid]
    lower, upper = gumbel_exact.quantile_band(fit, shares, basis.confidence)
    band = f"{wording.level(basis.confidence)} band"
    axes.plot(walls / size, heights, label="Reading", **style.POINTS)
    axes.plot([fit.value_at(each) / size for each in grid], grid, label="Gumbel fit", **style.FITTED)
    if thin := inspection.thin:
        low_half = grid[grid < 0]
        line = [thin.value_at(each) / size for each in low_half]
        axes.plot(line, low_half, label="Thinnest half", **style.ALTERNATIVE)
    axes.fill_betweenx(grid, lower / size, upper / size, label=band, **style.BAND)
    if basis.required is not None:
        axes.axvline(basis.required / size, label="Required wall", **style.LIMIT)
    flagged = np.isin(walls, _flagged(findings))
    if inspection is findings.inspections[-1] and flagged.any():
        axes.plot(walls[flagged] / size, heights[flagged], label="Turns the verdict", **style.FLAGGED)
    style.probability_axis(axes, _SHARES)
    axes.set(xlim=(max(axes.get_xlim()[0], 0), None), ylim=(low, high))
    axes.set(xlabel=f"Wall ({basis.unit.symbol})", ylabel="Tubes thinner (%)")
    axes.set_title(f"{inspection.sample.label}, {fit.units:,} readings")


def trend(schedule: Schedule, basis: Basis) -> Figure:
    allowed = 100 * basis.allowed
    ages, ucls = [age for age, _ in schedule.points], [100 * ucl for _, ucl in schedule.points]
    crossings = [rule.due.age or 0.0 for rule in (schedule.trend, schedule.comparison) if rule.due]
    end, top = 1.1 * max(ages + crossings), min(1.5 * max(allowed, *ucls), 104)
    figure, (axes,) = style.panels(height=1.75)
    axes.plot(ages, ucls, label="UCL at an inspection", clip_on=False, **style.POINTS)
    if schedule.logistic and schedule.quadratic:
        grid = np.linspace(ages[0], end, 200)
        axes.plot(grid, 100 * schedule.logistic.value(grid), label="Logistic trend", **style.FITTED)
        axes.plot(grid, 100 * schedule.quadratic.value(grid), label="Quadratic", **style.ALTERNATIVE)
    axes.axhline(allowed, label=f"Allowed, {allowed:g} %", **style.LIMIT)
    if schedule.trend.due:
        age = schedule.trend.due.age or 0.0
        axes.axvline(age, label=f"Crossing, {wording.fixed(age)} days", **style.EVENT)
    axes.set(xlim=(0, end), ylim=(0, top), xlabel="Age (days)", ylabel="UCL (%)")
    style.legend(figure)
    return figure
