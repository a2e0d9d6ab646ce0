"""Wall against time at the most urgent locations."""

from datetime import date
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from xlcorrosion.report.charts import style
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


def _year(when: date) -> float:
    return when.year + (when.timetuple().tm_yday - 1) / 365.25


def _trend(axes: Axes, location: Location, basis: Basis) -> None:
    size, last = basis.unit.size, location.readings[-1]
    for readings, label, look in (
        (location.readings, "Reading", style.POINTS),
        (location.earlier, "Before renewal", _HOLLOW),
    ):
        if readings:
            years = [_year(each.date) for each in readings]
            axes.plot(years, [each.wall / size for each in readings], label=label, **look)
    if location.origin and location.nominal:
        axes.plot(_year(location.origin), location.nominal / size, label="Nominal", **_NOMINAL)
    if location.required is not None:
        axes.axhline(location.required / size, label="Required wall", **style.LIMIT)
    if location.rate is not None and location.life and location.interval and location.due:
        ahead = min(location.life, 2.5 * location.interval)
        walls = [last.wall / size, (last.wall - location.rate * ahead) / size]
        axes.plot([_year(last.date), _year(last.date) + ahead], walls, label="Projection", **style.FITTED)
        axes.axvline(_year(location.due), label="Next measurement", **style.EVENT)
    name = location.name
    axes.set_title(name if len(name) <= _LONGEST_TITLE else name[: _LONGEST_TITLE - 1] + "…")
    axes.set_ylabel(f"Wall ({basis.unit.symbol})")
    first = location.origin or location.readings[0].date
    start = _year(min([first, *(each.date for each in location.earlier)]))
    end = _year(last.date) + min(location.life or 0, 2.5 * (location.interval or 0))
    margin = max(0.05 * (end - start), 1.1 - (end - start) / 2)
    axes.set_xlim(start - margin, end + margin)
    axes.margins(y=0.1)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}"))
