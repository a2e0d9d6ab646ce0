"""A failure record's charts: prior against posterior, the rate record by record, and the mission."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.methods.failure_rate import Estimate
from xlcorrosion.model import wording
from xlcorrosion.studies.failure_rate.analysis.findings import RateFindings
from xlcorrosion.studies.failure_rate.analysis.rates import Rate

MOST_ROWS = 15
_RATE = "Failures per 10⁶ h"
_PRIOR: dict[str, Any] = style.ALTERNATIVE | {"linewidth": 1.5}


def charts(findings: RateFindings) -> dict[str, Figure]:
    figures = {}
    if findings.overall.prior:
        figures["update"] = _update(findings, findings.overall.prior)
    if len(findings.history) > 1:
        figures["history"] = _history(findings)
    if findings.mission:
        figures["mission"] = _mission(findings, findings.mission)
    if findings.modes:
        figures["modes"] = _intervals(findings.modes, findings.confidence, None)
    if findings.installations:
        figures["installations"] = _intervals(findings.installations, findings.confidence, findings.overall)
    return figures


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
    overall = findings.overall
    figure, (axes,) = style.panels(height=1.6)
    end = 1.9 * mission  # not a round number, whose label would run off the figure
    hours = np.linspace(0, end, 120)
    if overall.prior:
        before = [100 * overall.prior.chance(each) for each in hours]
        axes.plot(hours, before, **_PRIOR, label="By the prior alone")
    axes.plot(
        hours, [100 * overall.estimate.chance(each) for each in hours], **style.FITTED, label="Estimate"
    )
    if findings.allowed:
        axes.axhline(
            100 * findings.allowed, **style.LIMIT, label=f"Allowed, {wording.level(findings.allowed)}"
        )
    axes.axvline(mission, **style.EVENT, label="Mission time")
    axes.plot(mission, 100 * overall.estimate.chance(mission), **style.POINTS)
    axes.set(xlim=(0, end), ylim=(0, None), xlabel="Further hours", ylabel="Chance of failing (%)")
    style.legend(figure)
    return figure


def _intervals(rates: Sequence[Rate], confidence: float, overall: Rate | None) -> Figure:
    """The highest rates, each with its interval, and its prior's beneath it."""
    shown = sorted(rates, key=lambda rate: -rate.estimate.mean)[:MOST_ROWS]
    figure, (axes,) = style.panels(height=0.3 + (0.19 if overall else 0.26) * len(shown))
    names = [style.shortened(rate.name, 28) for rate in shown]
    box, room = axes.get_position(), max(0.0105 * max(map(len, names)) - 0.07, 0)
    axes.set_position((box.x0 + room, box.y0, box.width - room, box.height))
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
