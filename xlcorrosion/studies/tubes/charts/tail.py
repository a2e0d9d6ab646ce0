"""The charts of peaks over threshold: where the tail begins, how it fits, and where it leads."""

from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator
from scipy.special import ndtri

from xlcorrosion.charts import style
from xlcorrosion.methods import gpd, gpd_bounds, gpd_threshold
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gpd import GpdFit
from xlcorrosion.methods.gumbel import GumbelFit
from xlcorrosion.model import wording
from xlcorrosion.studies.tubes.analysis.comparison import Comparison
from xlcorrosion.studies.tubes.records.basis import Basis

_MOST_POINTS = 150


def threshold_plots(fit: GpdFit, basis: Basis) -> Figure:
    """Mean excess, and the stability of the shape and the modified scale, against the threshold."""
    size, symbol = basis.unit.size, basis.unit.symbol
    spread = float(ndtri((1 + basis.confidence) / 2))
    figure, (excess, shape, scale, quantiles) = style.panels(4, height=1.55)
    with suppress(Refusal):
        table = gpd_threshold.mean_excess(fit.losses, _MOST_POINTS)
        at, means, margins = table.thresholds / size, table.means / size, spread * table.errors / size
        excess.plot(at, means, label="Estimate", **style.FITTED)
        band = f"{wording.level(basis.confidence)} band"
        excess.fill_between(at, means - margins, means + margins, label=band, **style.BAND)
    excess.set(title="Mean excess", ylabel=f"Mean excess ({symbol})", ylim=(0, None))
    rows = []
    for threshold in np.union1d(gpd_threshold.candidates(fit.losses, 0.9), [fit.threshold]).tolist():
        with suppress(Refusal):
            rows.append(_stability(gpd.fit(fit.losses, threshold, fit.resolution)))
    at, shapes, shape_errors, scales, scale_errors = np.array(rows).T
    for axes, values, errors, unit in (
        (shape, shapes, shape_errors, 1.0),
        (scale, scales, scale_errors, size),
    ):
        axes.plot(at / size, values / unit, marker="o", markersize=2.5, **style.FITTED)
        low, high = (values - spread * errors) / unit, (values + spread * errors) / unit
        axes.fill_between(at / size, low, high, **style.BAND)
    shape.set(title="Stability of the shape", ylabel="Shape ξ")
    scale.set(title="Stability of the scale", ylabel=f"σ − ξu ({symbol})")
    for axes in (excess, shape, scale):
        axes.axvline(fit.threshold / size, label="Threshold used", **style.EVENT)
        axes.set_xlabel(f"Threshold u ({symbol} of loss)")
    _quantile_plot(quantiles, fit, basis)
    style.legend(figure)
    return figure


def _stability(fit: GpdFit) -> tuple[float, ...]:
    """The threshold, then the shape and the modified scale, each with its standard error if it has one."""
    errors = [np.nan, np.nan]
    with suppress(Refusal):
        covariance = gpd.covariance(fit)
        errors = [np.sqrt(each @ covariance @ each) for each in np.array([[1, 0], [-fit.threshold, 1]])]
    return fit.threshold, fit.shape, errors[0], fit.scale - fit.shape * fit.threshold, errors[1]


def _ranked(fit: GpdFit) -> tuple[np.ndarray, np.ndarray]:
    """The exceedances to draw, the deepest all among them, and the share that passes each."""
    count = fit.exceedances
    ranks = np.arange(1, count + 1)
    if count > _MOST_POINTS:
        ranks = np.unique(np.geomspace(1, count, 2 * _MOST_POINTS).round().astype(int))
    return fit.peaks[-ranks], ranks / (count + 1)


def _quantile_plot(axes: Axes, fit: GpdFit, basis: Basis) -> None:
    size, symbol = basis.unit.size, basis.unit.symbol
    seen, shares = _ranked(fit)
    fitted = fit.passed_by(shares)
    ends = np.array([fit.threshold, max(seen.max(), fitted.max())]) / size
    axes.plot(fitted / size, seen / size, label="Reading", **style.DOTS)
    axes.plot(ends, ends, label="Perfect fit", **style.ALTERNATIVE)
    axes.set(title="Q-Q plot", xlabel=f"Fitted loss ({symbol})", ylabel=f"Measured loss ({symbol})")


def return_levels(comparison: Comparison, gumbel: GumbelFit, basis: Basis) -> Figure:
    fit, nominal, size = comparison.tail.fit, comparison.tail.nominal, basis.unit.size
    figure, (axes,) = style.panels(height=2.0)
    totals = np.geomspace(1.02 / fit.share, 2 * comparison.tubes, 12)
    levels = np.array([fit.return_level(total) for total in totals])
    bounds = np.column_stack([levels, np.full_like(levels, 2 * nominal)])
    for index, total in enumerate(totals):
        with suppress(Refusal):
            bounds[index] = gpd_bounds.return_level_interval(fit, total, basis.confidence)
    seen, shares = _ranked(fit)
    axes.plot(1 / (shares * fit.share), seen / size, label="Reading", **style.DOTS)
    axes.plot(totals, levels / size, label="Over threshold", **style.FITTED)
    band = f"Its {wording.level(basis.confidence)} band"
    axes.fill_between(totals, bounds[:, 0] / size, bounds[:, 1] / size, label=band, **style.BAND)
    losses = np.array([nominal - gumbel.quantile(1 / total) for total in totals])
    axes.plot(totals, losses / size, label="Gumbel", **style.ALTERNATIVE)
    if basis.required is not None:
        axes.axhline((nominal - basis.required) / size, label="Required wall", **style.LIMIT)
    axes.axhline(nominal / size, color=style.INK, linewidth=0.7)
    if comparison.unseen > totals[0]:
        axes.axvline(comparison.unseen, label="Uninspected", **style.EVENT)
    axes.set(xscale="log", xlim=(totals[0], totals[-1]), ylim=(min(fit.threshold, 0), 1.08 * nominal / size))
    axes.set(xlabel="Number of tubes", ylabel=f"Loss exceeded once ({basis.unit.symbol})")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
    axes.xaxis.set_minor_locator(NullLocator())
    style.legend(figure)
    return figure
