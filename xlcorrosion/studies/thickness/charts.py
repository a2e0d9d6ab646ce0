"""Every location's margin and life, and wall against time at the most urgent."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.model.verdict import Status
from xlcorrosion.studies.thickness.analysis import ThicknessFindings
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records.basis import Basis

MOST_PLOTS = 4
_LONGEST_TITLE, _LONGEST_LABEL = 40, 24
_MOST_NAMED = 22
_TALLEST = 2.7  # Inches, so that it stays on page one.
_HOLLOW: dict[str, Any] = style.POINTS | {"markerfacecolor": "white"}
_NOMINAL: dict[str, Any] = _HOLLOW | {"marker": "D"}


def charts(findings: ThicknessFindings) -> dict[str, Figure]:
    drawn = {}
    if judged := [each for each in findings.listed if each.last and each.required and not each.set_aside]:
        drawn["circuit"] = _circuit(judged, findings.basis)
    rated = (each for each in findings.locations if each.last and (each.rate is not None or each.failed))
    if shown := list(islice(rated, MOST_PLOTS)):
        figure, plots = style.panels(len(shown), 1.25 if len(shown) > 2 else 1.8)
        for axes, location in zip(plots, shown, strict=True):
            _trend(axes, location, findings.basis)
        style.legend(figure)
        drawn["trends"] = figure
    return drawn


def _circuit(locations: Sequence[Location], basis: Basis) -> Figure:
    """A row for each location, in the file's order, so that neighbours stand together."""
    count, size = len(locations), basis.unit.size
    height = min(max(0.14 * count, 0.6), _TALLEST)
    figure, (margin, life) = style.panels(2, height)
    width = min(max(0.6 * 72 * height / count, 0.4), 7)

    def bars(axes: Axes, lengths: dict[int, float], colour: str, label: str | None = None) -> None:
        if lengths:
            x = [at for length in lengths.values() for at in (0, length, math.nan)]
            y = [row for row in lengths for _ in range(3)]
            axes.plot(x, y, color=colour, linewidth=width, solid_capstyle="butt", label=label)

    def marks(axes: Axes, places: dict[int, float], label: str, **look: Any) -> None:
        if places:
            look = style.POINTS | {"markersize": min(max(width, 2), 4.5), "clip_on": False} | look
            axes.plot(list(places.values()), list(places), label=label, **look)

    rows = dict(enumerate(locations))
    new = {row: (each.nominal - (each.required or 0)) / size for row, each in rows.items() if each.nominal}
    bars(margin, new, style.BAND["color"], "When new")
    longest = max(2 * basis.cap, *((each.interval or 0) for each in locations))
    for urgent, colour, label in ((False, style.BLUE, "Now"), (True, style.RED, "Needs action")):
        own = {row: each for row, each in rows.items() if (each.status is Status.ACT) == urgent}
        left = {row: ((each.wall or 0) - (each.required or 0)) / size for row, each in own.items()}
        bars(margin, left, colour, label)
        bars(life, {row: min(each.life, longest) for row, each in own.items() if each.life}, colour)
    due = {row: each.interval for row, each in rows.items() if each.interval}
    marks(life, due, "Next measurement", marker="D", markerfacecolor="white")
    beyond = {row: longest for row, each in rows.items() if (each.life or 0) > longest}
    marks(life, beyond, "Longer", marker=">", color=style.BLUE)
    marks(
        life,
        {row: 0 for row, each in rows.items() if each.failed},
        "At its limit",
        marker="X",
        color=style.RED,
    )
    margin.axvline(0, **style.LIMIT)
    margin.set_xlabel(f"Wall above the required ({basis.unit.symbol})")
    life.set_xlabel("Remaining life (years)")
    life.set_xlim(0, 1.02 * longest)
    named = range(0, count, math.ceil(count / _MOST_NAMED))
    margin.set_yticks(list(named), [style.shortened(rows[row].name, _LONGEST_LABEL) for row in named])
    life.set_yticks([], [])
    for axes in (margin, life):
        axes.set_ylim(count - 0.4, -0.6)
        axes.grid(False, axis="y")
    style.legend(figure)
    return figure


def _trend(axes: Axes, location: Location, basis: Basis) -> None:
    size, last = basis.unit.size, location.readings[-1]
    for readings, label, look in (
        (location.readings, "Reading", style.POINTS),
        (location.earlier, "Before renewal", _HOLLOW),
    ):
        if readings:
            years = [style.year(each.date) for each in readings]
            axes.plot(years, [each.wall / size for each in readings], label=label, **look)
    origin = location.start if "from_nominal" in location.rates else None
    if origin and location.nominal:
        axes.plot(style.year(origin), location.nominal / size, label="Nominal", **_NOMINAL)
    if location.required is not None:
        axes.axhline(location.required / size, label="Required wall", **style.LIMIT)
    if location.rate is not None and location.life and location.interval and location.due:
        ahead = min(location.life, 2.5 * location.interval)
        walls = [(location.wall or 0) / size, ((location.wall or 0) - location.rate * ahead) / size]
        axes.plot(
            [style.year(last.date), style.year(last.date) + ahead], walls, label="Projection", **style.FITTED
        )
        axes.axvline(style.year(location.due), label="Next measurement", **style.EVENT)
    axes.set_title(style.shortened(location.name, _LONGEST_TITLE))
    axes.set_ylabel(f"Wall ({basis.unit.symbol})")
    first = origin or location.readings[0].date
    start = style.year(min([first, *(each.date for each in location.earlier)]))
    end = style.year(last.date) + min(location.life or 0, 2.5 * (location.interval or 0))
    margin = max(0.05 * (end - start), 1.1 - (end - start) / 2)
    axes.set_xlim(start - margin, end + margin)
    axes.margins(y=0.1)
    style.year_axis(axes)
