"""Wall against time at the most urgent locations."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.studies.thickness.basis import Basis
from xlcorrosion.studies.thickness.findings import ThicknessFindings
from xlcorrosion.studies.thickness.locations import Location

MOST_PLOTS = 4
_LONGEST_TITLE = 40
_HOLLOW: dict[str, Any] = style.POINTS | {"markerfacecolor": "white"}
_NOMINAL: dict[str, Any] = _HOLLOW | {"marker": "D"}


def charts(findings: ThicknessFindings) -> dict[str, Figure]:
    shown = [each for each in findings.locations if each.rates or each.failed][:MOST_PLOTS]
    if not shown:
        return {}
    figure, plots = style.panels(len(shown), 1.25 if len(shown) > 2 else 1.8)
    for axes, location in zip(plots, shown, strict=True):
        _trend(axes, location, findings.basis)
    style.legend(figure)
    return {"trends": figure}


def _trend(axes: Axes, location: Location, basis: Basis) -> None:
    size, last = basis.unit.size, location.readings[-1]
    for readings, label, look in (
        (location.readings, "Reading", style.POINTS),
        (location.earlier, "Before renewal", _HOLLOW),
    ):
        if readings:
            years = [style.year(each.date) for each in readings]
            axes.plot(years, [each.wall / size for each in readings], label=label, **look)
    if location.origin and location.nominal:
        axes.plot(style.year(location.origin), location.nominal / size, label="Nominal", **_NOMINAL)
    if location.required is not None:
        axes.axhline(location.required / size, label="Required wall", **style.LIMIT)
    if location.rate is not None and location.life and location.interval and location.due:
        ahead = min(location.life, 2.5 * location.interval)
        walls = [last.wall / size, (last.wall - location.rate * ahead) / size]
        axes.plot(
            [style.year(last.date), style.year(last.date) + ahead], walls, label="Projection", **style.FITTED
        )
        axes.axvline(style.year(location.due), label="Next measurement", **style.EVENT)
    axes.set_title(style.shortened(location.name, _LONGEST_TITLE))
    axes.set_ylabel(f"Wall ({basis.unit.symbol})")
    first = location.origin or location.readings[0].date
    start = style.year(min([first, *(each.date for each in location.earlier)]))
    end = style.year(last.date) + min(location.life or 0, 2.5 * (location.interval or 0))
    margin = max(0.05 * (end - start), 1.1 - (end - start) / 2)
    axes.set_xlim(start - margin, end + margin)
    axes.margins(y=0.1)
    style.year_axis(axes)
