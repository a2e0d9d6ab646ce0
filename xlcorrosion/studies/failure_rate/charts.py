"""A failure record's charts: failures against time, prior against posterior, the rates, and the mission."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.methods.failure_rate import Estimate
from xlcorrosion.model import wording
from xlcorrosion.model.units import HOUR, YEAR
from xlcorrosion.studies.failure_rate.analysis.findings import RateFindings
from xlcorrosion.studies.failure_rate.analysis.rates import Rate
from xlcorrosion.studies.failure_rate.analysis.trend import Course

MOST_ROWS = 15
_MOST_STEPS = 400
_RATE = "Failures per 10⁶ h"
_PRIOR: dict[str, Any] = style.ALTERNATIVE | {"linewidth": 1.5}


def charts(findings: RateFindings) -> dict[str, Figure]:
    figures = {}
    if findings.governing.rate.course:
        figures["cumulative"] = _cumulative(findings, findings.governing.rate.course)
    if findings.overall.prior:
        figures["update"] = _update(findings, findings.overall.prior)
    if len(findings.history) > 1 and len(findings.machines) == 1:
        figures["history"] = _history(findings)
    if findings.mission:
        figures["mission"] = _mission(findings, findings.mission)
    if findings.modes:
        figures["modes"] = _intervals(findings.modes, findings.confidence, None)
    if findings.installations:
        figures["installations"] = _intervals(findings.installations, findings.confidence, findings.overall)
    return figures


def _cumulative(findings: RateFindings, course: Course) -> Figure:
    """For several units it is Nelson's mean: each failure is shared among the units still watched."""
    watches, trend = list(course.watches.values()), course.trend
    ends = np.sort([each.end for each in watches])
    times, rows = np.unique(np.concatenate([each.stops for each in watches]), return_inverse=True)
    counts = np.bincount(rows, np.concatenate([each.counts for each in watches]))
    totals = (counts / (ends.size - np.searchsorted(ends, times))).cumsum()
    kept = np.flatnonzero(counts)
    kept = kept[np.unique(np.linspace(0, kept.size - 1, min(kept.size, _MOST_STEPS)).round().astype(int))]
    span, periods = findings.span, findings.estimator.periods
    # Dates would be wrong where the watch has a gap, or is not the whole list's.
    dated = span and len(watches) == 1 and ends[0] == 24 * (span.end - span.start).days
    origin, per_hour = (style.year(span.start), YEAR.per(HOUR)) if span and dated else (0.0, 1.0)
    opening = (
        periods[0].failures() if len(findings.machines) == len(watches) == 1 and not periods[0].hours else 0
    )
    figure, (axes,) = style.panels(height=1.7)
    grid = np.linspace(0, 1, 80)
    across, steady = origin + per_hour * ends[-1] * grid, counts.sum() / ends.sum() * ends[-1]
    axes.plot(across[[0, -1]], [opening, opening + steady], **_PRIOR, label="Steady rate")
    if course.latest and trend.shape:
        top = counts.sum() / ((ends / ends[-1]) ** trend.shape).sum()
        axes.plot(across, opening + top * grid**trend.shape, **style.FITTED, label="Power law")
    places, heights = origin + per_hour * times[kept], opening + totals[kept]
    steps = np.repeat([origin, *places, across[-1]], 2)[1:-1], np.repeat([opening, *heights], 2)
    axes.plot(*steps, color=style.INK, linewidth=0.8, label="Record")
    if kept.size <= 60:
        axes.plot(places, heights, **style.POINTS)
    axes.set(ylim=(0, None), ylabel="Failures so far" + " for each unit" * (len(watches) > 1))
    axes.set_xlabel("Year" if dated else "Hours from the start of the record")
    if len(watches) == 1:
        axes.locator_params(axis="y", integer=True)
    if dated and ends[0] * per_hour > 2:
        style.year_axis(axes)
    elif dated:
        assert span
        days = [span.start + (span.end - span.start) * share for share in (0, 0.25, 0.5, 0.75, 1)]
        axes.set_xticks(list(map(style.year, days)), list(map(wording.day, days)))
        axes.set_xlabel("Date")
    style.legend(figure)
    return figure


def _update(findings: RateFindings, prior: Estimate) -> Figure:
    posterior = findings.overall.estimate
    figure, (axes,) = style.panels(height=1.6)
    end = max(1.4 * posterior.upper, 1.2 * posterior.mean, 1.15 * findings.record.mean)
    end = max(end, min(1.05 * prior.upper, 3 * end), 1.15 * prior.mean)
    inside = np.linspace(max(posterior.lower, end / 1e4), max(posterior.upper, end / 1e4), 120)
    rates = np.union1d(np.linspace(end / 1e4, end, 400), inside)
    after = posterior.gamma.density(rates)
    label = f"{wording.level(findings.confidence)} interval"
    axes.plot(rates, prior.gamma.density(rates), **_PRIOR, label="Prior")
    axes.plot(rates, after, **style.FITTED, label="Posterior")
    axes.fill_between(inside, posterior.gamma.density(inside), **style.BAND, label=label)
    axes.axvline(findings.record.mean, **style.EVENT, label="Site's record alone")
    # A density with α below 1 is infinite at zero, so the top is set by the part beyond.
    peak = after[rates >= posterior.mean / 5].max()
    axes.set(xlim=(0, end), ylim=(0, 1.3 * peak), xlabel=_RATE, ylabel="Probability density", yticks=[])
    style.legend(figure)
    return figure


def _history(findings: RateFindings) -> Figure:
    steps = findings.history
    figure, (axes,) = style.panels(height=1.6)
    records = [step.records for step in steps]
    lower, upper = [step.estimate.lower for step in steps], [step.estimate.upper for step in steps]
    axes.fill_between(
        records, lower, upper, **style.BAND, label=f"{wording.level(findings.confidence)} interval"
    )
    marker = "o" if len(steps) <= 40 else ""
    means = [step.estimate.mean for step in steps]
    axes.plot(records, means, **style.FITTED, marker=marker, markersize=3.6, label="Mean rate")
    axes.locator_params(axis="x", integer=True)
    top = min(max(upper), 30 * upper[-1])
    label = "Records taken in" + (" (0 is the prior)" if findings.overall.prior else "")
    axes.set(ylim=(0, 1.05 * top), xlabel=label, ylabel=_RATE)
    axes.margins(x=0.01)
    style.legend(figure)
    return figure


def _mission(findings: RateFindings, mission: float) -> Figure:
    overall = findings.governing.rate
    figure, (axes,) = style.panels(height=1.6)
    end = 1.9 * mission
    hours = np.linspace(0, end, 120)
    if overall.current is not overall.estimate:
        axes.plot(
            hours, [100 * overall.estimate.chance(each) for each in hours], **_PRIOR, label="At a steady rate"
        )
    elif overall.prior:
        before = [100 * overall.prior.chance(each) for each in hours]
        axes.plot(hours, before, **_PRIOR, label="By the prior alone")
    label = "Estimate" if overall.current is overall.estimate else "At the latest rate"
    axes.plot(hours, [100 * overall.current.chance(each) for each in hours], **style.FITTED, label=label)
    if findings.allowed:
        axes.axhline(
            100 * findings.allowed, **style.LIMIT, label=f"Allowed, {wording.level(findings.allowed)}"
        )
    axes.axvline(mission, **style.EVENT, label="Mission time")
    axes.plot(mission, 100 * overall.current.chance(mission), **style.POINTS)
    axes.set(xlim=(0, end), ylim=(0, None), xlabel="Further hours", ylabel="Chance of failing (%)")
    style.legend(figure)
    return figure


def _intervals(rates: Sequence[Rate], confidence: float, overall: Rate | None) -> Figure:
    """The highest rates, each with its interval, and its prior's beneath it."""
    shown = sorted(rates, key=lambda rate: -rate.estimate.mean)[:MOST_ROWS]
    figure, (axes,) = style.panels(height=0.3 + (0.19 if overall else 0.26) * len(shown))
    names = [style.shortened(rate.name, 28) for rate in shown]
    for row, rate in enumerate(shown):
        estimate, prior = rate.estimate, rate.prior
        label = f"{wording.level(confidence)} interval"
        axes.plot(estimate.mean, row, **style.POINTS, clip_on=False, label="Mean rate")
        axes.plot([estimate.lower, estimate.upper], [row, row], **style.FITTED, label=label)
        if prior:
            axes.plot(
                [prior.lower, prior.upper], [row + 0.3] * 2, **style.ALTERNATIVE, label="Prior's interval"
            )
    if overall:
        axes.axvline(overall.estimate.mean, **style.EVENT, label="All together")
    axes.set_yticks(range(len(shown)), names)
    axes.grid(axis="y", visible=False)
    axes.set(xlim=(0, None), ylim=(len(shown) - 0.3, -0.6), xlabel=_RATE)
    style.legend(figure)
    return figure
