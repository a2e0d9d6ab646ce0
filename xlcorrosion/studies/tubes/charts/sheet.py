"""The map of the tube sheet."""

from bisect import bisect
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from xlcorrosion.charts import style
from xlcorrosion.model import wording
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.analysis.sheet import TubeSheet
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.names import Spot

# From sound to failed. Each is darker than the last, so that the map reads in grey.
_COLOURS = ("#dfe9f1", "#f7dc9a", "#eda445", "#cf5a24", "#6e1210")
# Inches.
_WIDTH, _TALLEST, _WIDEST_PITCH = 6.0, 2.9, 0.22


def tube_sheet(sheet: TubeSheet, findings: TubeFindings) -> Figure:
    """Tubes are drawn on a square pitch, whatever the true one is."""
    spots = np.array([*sheet.read, *sheet.plugged, *sheet.unread])
    low, high = np.minimum(spots.min(axis=0), 1) - 0.7, spots.max(axis=0) + 0.7
    rows, columns = high - low
    pitch = min(_WIDTH / columns, _TALLEST / rows, _WIDEST_PITCH)
    height = max(pitch * rows, 0.6)
    figure, (axes,) = style.panels(height=height)
    size = max(72 * pitch * 0.8, 1.2)

    def draw(chosen: Iterable[Spot], label: str, **look: Any) -> None:
        if points := list(chosen):
            down, across = zip(*points, strict=True)
            look = {"marker": "o", "markersize": size, "markeredgewidth": min(0.7, size / 8)} | look
            axes.plot(across, down, linestyle="none", **look)
            look.update(markersize=6, markeredgewidth=0.7)
            axes.plot([], [], linestyle="none", label=label, **look)

    edges, labels = _classes(sheet, findings.basis)
    classes = {
        spot: bisect(edges, -each.wall + 1e-9 * (1 if each.sized else -1))
        for spot, each in sheet.read.items()
    }
    for number, (label, colour) in enumerate(zip(labels, _COLOURS, strict=True)):
        chosen = (spot for spot, each in classes.items() if each == number)
        draw(chosen, label, color=colour, markeredgecolor=colour)
    draw(sheet.unread, "Not read", markerfacecolor="none", markeredgecolor=style.GREY)
    draw(sheet.plugged, "Plugged", marker="X", color=style.INK, markeredgecolor="white")
    boxed = {each.spot for each in findings.listed if each.spot}
    draw(
        sorted(boxed), "To plug", marker="s", markersize=size * 1.15, markerfacecolor="none", color=style.INK
    )
    spare = (_WIDTH / pitch - columns) / 2
    axes.set(xlim=(low[1] - spare, high[1] + spare), ylim=(high[0], low[0]), xlabel="Tube", ylabel="Row")
    for set_ticks, first, last in ((axes.set_xticks, low[1], high[1]), (axes.set_yticks, low[0], high[0])):
        ticks = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(first, last)
        places = sorted({1, *(int(each) for each in ticks if first < each < last)})
        set_ticks(places, [str(each) for each in places])
    style.legend(figure)
    return figure


def _classes(sheet: TubeSheet, basis: Basis) -> tuple[list[float], list[str]]:
    """The edges of five classes, as walls with their signs turned, and their names.

    The last class begins at the limit, where there is one.
    """
    walls = [each.wall for each in sheet.read.values()] or [0.0]
    top = basis.nominal if basis.nominal is not None else max(walls)
    limit = basis.required if basis.required is not None and basis.required < top else min(*walls, 0.8 * top)
    if basis.nominal:
        most = 100 * (1 - limit / top)
        step = 5 if most >= 30 else most / 20
        losses = [*(step * round(most * share / step) for share in (0.37, 0.6, 0.8)), most]
        names, edges = [f"{round(each, 1):g}" for each in losses], [top * (1 - each / 100) for each in losses]
        first, unit = f"Loss under {names[0]}", "%"
    else:
        edges = np.linspace(top, limit, 5)[1:].tolist()
        names, unit = [wording.amount(each, basis.unit) for each in edges], basis.unit.symbol
        first = f"Wall over {names[0]}"
    between = [f"{one} to {other}" for one, other in pairwise(names)]
    return [-each for each in edges], [f"{first} {unit}", *between, f"{names[-1]} {unit} or worse"]
