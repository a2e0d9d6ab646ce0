"""The charts of lives or strengths: Weibull probability plots, and the estimators by batch size."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from xlcorrosion.charts import style
from xlcorrosion.methods import gumbel, weibull_bounds, weibull_ranks
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.studies.life.analysis.batch import Batch
from xlcorrosion.studies.life.analysis.findings import LifeFindings
from xlcorrosion.studies.life.records.basis import Basis

_MOST_POINTS = 300
_SHARES = (*(10.0**power for power in range(-12, -1)), 0.1, 0.5, 0.9, 0.999)
_SUSPENSION: dict[str, Any] = style.POINTS | {"marker": ">", "markersize": 4.5, "markerfacecolor": "white"}
_BOUND: dict[str, Any] = style.FLAGGED | {"markersize": 6}
_ESTIMATORS = {
    "mean": ("Mean rank", "v"),
    "benard": ("Benard", "o"),
    "white1": ("White 1", "s"),
    "white2": ("White 2", "^"),
    "kaplan_meier": ("Kaplan-Meier", "D"),
    "exact": ("Exact median", "+"),
}


def charts(findings: LifeFindings) -> dict[str, Figure]:
    figures = {"governing": _probability_plots([findings.governing], findings.basis)}
    if len(findings.shown) > 1:
        figures["probability"] = _probability_plots(findings.shown, findings.basis)
    if studied := [batch for batch in findings.shown if batch.by_size]:
        figures["estimators"] = _estimators(studied)
    return figures


def _title(axes: Axes, batch: Batch) -> None:
    if batch.name:
        axes.set_title(f"Batch {batch.name if len(batch.name) < 36 else batch.name[:33] + '...'}")


def _probability_plots(batches: list[Batch], basis: Basis) -> Figure:
    figure, plots = style.panels(len(batches), height=1.75 if len(batches) > 2 else 2.3)
    for axes, batch in zip(plots, batches, strict=True):
        _probability_plot(axes, batch, basis, ticks=9 if len(batches) == 1 else 6)
    style.legend(figure)
    return figure


def _shown(failures: int) -> Floats:
    """Which failures to draw, counting from 1: all of both ends, and enough of the middle."""
    if failures <= _MOST_POINTS:
        return np.arange(1.0, failures + 1)
    part = _MOST_POINTS // 4
    early = np.geomspace(1, failures, part)
    picks = [np.arange(1.0, part), early, failures + 1 - early, np.linspace(1, failures, part)]
    return np.unique(np.concatenate(picks).round())


def _probability_plot(axes: Axes, batch: Batch, basis: Basis, ticks: int) -> None:
    """Drawn in ln x and ln(−ln(1 − F)), so that no bound, however wide, overflows."""
    fit, data, life = batch.fit, batch.fit.sample, batch.headline
    if data.is_plain:
        values, shares = weibull_ranks.points(data, "benard", _shown(data.failures))
    else:
        values, shares = weibull_ranks.turnbull_points(fit)
        kept = _shown(values.size).astype(int) - 1
        values, shares = values[kept], shares[kept].clip(1e-15, 1 - 1e-12)
    heights, judged = np.log(-np.log1p(-shares)), gumbel.reduced_variate(life.share)
    bottom, top = (
        heights.min(initial=min(judged, -4.6)) - 0.3,
        min(heights.max(initial=max(judged, 0.0)) + 0.5, 3.4),
    )
    grid = np.linspace(bottom, top, 21 if batch.bounds == "exact" else 11)
    lower, upper = weibull_bounds.log_life_band(fit, -np.expm1(-np.exp(grid)), basis.confidence)
    line = fit.log_scale + grid / fit.shape
    axes.fill_betweenx(grid, lower, upper, label=f"{wording.level(basis.confidence)} band", **style.BAND)
    axes.plot(line, grid, label="Weibull fit", **style.FITTED)
    axes.plot(
        np.log(values),
        heights,
        label="Failed by an inspection" if data.intervals else "Failure",
        **style.POINTS,
    )
    if data.suspensions:
        stopped = np.unique(np.log(data.values[data.failed == 0]))
        stopped = stopped[_shown(stopped.size).astype(int) - 1]
        level = np.full(stopped.size, bottom + 0.03 * (top - bottom))
        axes.plot(stopped, level, label="Suspension", **_SUSPENSION)
    marks = [line[0], line[-1], math.log(data.ages[2].min()), math.log(data.ages[2].max())]
    if life.lower > 0:
        marks.append(math.log(life.lower))
        axes.plot(marks[-1], judged, label=f"{life.name} bound", **_BOUND)
    if basis.allowed:
        axes.axhline(judged, label="Allowed", **style.LIMIT)
    if basis.age:
        marks.append(math.log(basis.age))
        axes.axvline(marks[-1], label="Current age", **style.EVENT)
    margin = 0.05 * (max(marks) - min(marks))
    left, right = max(min(marks) - margin, -690), min(max(marks) + margin, 690)
    rounds = _round_values(left, right, ticks)
    axes.set_xticks(np.log(rounds), [f"{each:,.10g}" if each < 1e7 else f"{each:.4g}" for each in rounds])
    style.probability_axis(axes, _SHARES)
    axes.set(xlim=(left, right), ylim=(bottom, top), ylabel="Failed (%)")
    axes.set_xlabel(basis.quantity.heading(basis.quantity.name.capitalize()))
    _title(axes, batch)


def _round_values(left: float, right: float, most: int) -> list[float]:
    """At most so many round numbers whose logarithms lie in this range."""
    low, high = math.exp(left), math.exp(right)
    if right - left < math.log(6):
        even = MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        return [float(each) for each in even if low <= each <= high]
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for leads in ((1, 2, 5), (1, 3), (1,)):
        rounds = [value for power in powers for lead in leads if low <= (value := lead * 10.0**power) <= high]
        if len(rounds) <= most:
            break
    return rounds[:: math.ceil(len(rounds) / most)]


def _estimators(batches: list[Batch]) -> Figure:
    figure, plots = style.panels(len(batches), height=1.6 if len(batches) > 2 else 2.1)
    for axes, batch in zip(plots, batches, strict=True):
        sizes = batch.by_size.sizes if batch.by_size else ()
        axes.axhline(0, label="Max. likelihood", **style.FITTED)
        for method, (label, marker) in _ESTIMATORS.items():
            fitted = [size for size in sizes if method in size.ranked]
            axes.plot(
                [size.n for size in fitted],
                [size.error(method)[0] for size in fitted],
                label=label,
                marker=marker,
                markersize=4,
                markerfacecolor="white",
                markeredgecolor=style.INK,
                markeredgewidth=0.7,
                color=style.GREY,
                linewidth=0.6,
            )
        axes.set_xticks([size.n for size in sizes])
        axes.set(xlabel="Values used", ylabel="Difference in shape (%)")
        _title(axes, batch)
    style.legend(figure)
    return figure
