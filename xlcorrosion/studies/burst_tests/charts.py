"""The charts of burst tests, with a plot for each method: predictions, histograms, trends and residuals."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.methods import model_error, model_error_fit
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.model_error_fit import Form
from xlcorrosion.studies.burst_tests.analysis import BurstTestFindings
from xlcorrosion.studies.burst_tests.analysis.method import Analysis
from xlcorrosion.studies.burst_tests.records import Specimens

_ERROR = "Measured ÷ predicted"
_ALONG = {"depth": "Depth ÷ wall", "length": "Length ÷ √(Dt)"}
_MACHINED: dict[str, Any] = style.POINTS | {"marker": "^", "markerfacecolor": "white", "markeredgewidth": 0.7}
_ORIGINS = {"real": ("Real", style.DOTS), "machined": ("Machined", _MACHINED)}
_UNKNOWN: dict[str, Any] = style.POINTS | {"marker": "+"}
_ORDINARY: dict[str, Any] = _UNKNOWN | {"color": style.GREY, "markersize": 4.5}
_WEIGHTED: dict[str, Any] = style.DOTS | {"color": style.BLUE}


def charts(findings: BurstTestFindings) -> dict[str, Figure]:
    def figure(plot: Callable[[Axes, Analysis, Specimens], None], wanted: list[Analysis]) -> Figure:
        drawn, plots = style.panels(len(wanted), height=1.25)
        for axes, analysis in zip(plots, wanted, strict=True):
            axes.set_title(analysis.name)
            plot(axes, analysis, findings.tests)
        style.legend(drawn)
        return drawn

    analyses = list(findings.analyses)
    figures = {"predicted": figure(_predicted, analyses)}
    if ranked := [each for each in analyses if each.ranking]:
        figures["histograms"] = figure(_histogram, ranked)
    for form in model_error_fit.FORMS:
        if fitted := [each for each in analyses if form in each.regressions]:
            figures[f"{form}_residuals"] = figure(partial(_residuals, form), fitted)
            if form != "both":
                figures[form] = figure(partial(_trend, form), fitted)
    return figures


def _points(axes: Axes, x: Floats, y: Floats, origins: Any) -> None:
    for origin, (label, look) in _ORIGINS.items():
        if (rows := origins == origin).any():
            axes.plot(x[rows], y[rows], label=label, **look)
    if (rows := origins == "").any():
        axes.plot(x[rows], y[rows], label="Tests" if rows.all() else "Origin not known", **_UNKNOWN)


def _predicted(axes: Axes, found: Analysis, tests: Specimens) -> None:
    measured, predicted = tests.pressure / tests.unit.size, found.predicted / tests.unit.size
    top = 1.06 * float(np.nanmax([measured, predicted]))
    _points(axes, predicted, measured, tests.origin)
    axes.plot([0, top], [0, top], label="Measured = predicted", **style.LIMIT)
    axes.plot([0, top], [0, top * found.moments.mean], label="Mean ratio", **style.FITTED)
    symbol = tests.unit.symbol
    axes.set(xlim=(0, top), ylim=(0, top), xlabel=f"Predicted ({symbol})", ylabel=f"Measured ({symbol})")


def _histogram(axes: Axes, found: Analysis, _: Specimens) -> None:
    assert found.best
    assert found.entry
    errors = found.errors[found.used]
    counts, edges = np.histogram(errors, min(max(round(1.5 * errors.size**0.5), 5), 30))
    width = edges[1] - edges[0]
    axes.bar(edges[:-1], counts, width, align="edge", label="Tests", color=style.BAND["color"], ec="white")
    grid = np.linspace(max(edges[0] - 2 * width, 0.01), edges[-1] + width, 150)
    laws = (
        (found.best.law, "Best-ranked law", style.FITTED),
        (found.entry.law, "Law to enter in a pipeline file", style.LIMIT),
    )
    for law, label, look in laws:
        axes.plot(grid, errors.size * width * np.gradient(law.cdf(grid), grid), label=label, **look)
    axes.set(xlabel=_ERROR, ylabel="Tests", ylim=(0, None))


def _trend(form: Form, axes: Axes, found: Analysis, tests: Specimens) -> None:
    along = (tests.depth_ratio if form == "depth" else tests.length_ratio)[found.used]
    fit, grid = found.regressions[form], np.linspace(along.min(), along.max(), 200)
    ordinary, weighted = (
        model_error_fit.mean_at(form, curve.coefficients, grid, grid)
        for curve in (fit.ordinary, fit.weighted)
    )
    sd = fit.sd_at(grid)
    _points(axes, along, found.errors[found.used], tests.origin[found.used])
    axes.plot(grid, ordinary, label="Ordinary", **style.ALTERNATIVE)
    axes.plot(grid, weighted, label="Weighted", **style.FITTED)
    axes.fill_between(grid, weighted - sd, weighted + sd, label="± 1 SD", **style.BAND)
    if published := found.published_coefficients(form):
        held = grid[grid <= (model_error.DEEPEST_RATIO if form == "depth" else model_error.LONGEST_RATIO)]
        axes.plot(
            held, model_error_fit.mean_at(form, published, held, held), label="Published", **style.LIMIT
        )
    axes.set(xlabel=_ALONG[form], ylabel=_ERROR)


def _residuals(form: Form, axes: Axes, found: Analysis, tests: Specimens) -> None:
    along = (tests.length_ratio if form == "length" else tests.depth_ratio)[found.used]
    fit = found.regressions[form]
    ordinary, weighted = (curve.residuals / curve.sd for curve in (fit.ordinary, fit.weighted))
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    axes.plot(along, ordinary, label="Ordinary", **_ORDINARY)
    axes.plot(along, weighted, label="Weighted", **_WEIGHTED)
    axes.set(xlabel=_ALONG["length" if form == "length" else "depth"], ylabel="Residual ÷ its SD")
