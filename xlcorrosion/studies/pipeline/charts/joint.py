"""The pipe at a dig, unrolled: cut along the top, and seen from outside."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.methods.pipe_surface import Patches
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.sheets import DigSheet
from xlcorrosion.studies.pipeline.records.listing import Indices

_MOST_DRAWN = 150


def unrolled(line: Line, sheet: DigSheet) -> Figure:
    figure, (axes,) = style.panels(height=2.0)
    unit, dig, patches = line.basis.shown.beside, sheet.dig, line.survey.patches
    zero, scale, span = sheet.origin or 0.0, 1000 / unit.size, sheet.high - sheet.low

    def x(metres: Any) -> Any:
        return (metres - zero) * scale

    def boxes(rows: Indices, label: str, colour: str, filled: bool) -> None:
        if len(rows):
            own = _visible(patches.take(rows[:_MOST_DRAWN]), span)
            across = np.column_stack([own.start, own.end, own.end, own.start, own.start, own.start * np.nan])
            around = own.clock[:, None] + np.outer(own.half_width, [-1, -1, 1, 1, -1, np.nan])
            for turn in (0, -12, 12):
                seen = (own.clock + turn + own.half_width > 0) & (own.clock + turn - own.half_width < 12)
                look: dict[str, Any] = {
                    "color": colour,
                    "linewidth": 1.5 if filled else 0.7,
                    "zorder": 4 + filled,
                }
                if seen.any():
                    axes.plot(x(across[seen]).ravel(), (around[seen] + turn).ravel(), label=label, **look)

    defects = line.defects
    inside = np.flatnonzero((defects.end >= sheet.low) & (defects.start <= sheet.high))
    rest = np.setdiff1d(inside, sheet.listed)
    numbered = np.append(line.damage.index[sheet.others], defects.index[sheet.listed])
    axes.axvspan(x(dig.start), x(dig.end), label="To expose", zorder=0.5, **style.BAND)
    boxes(defects.index[rest[np.argsort(-defects.ratio[rest])]], "Other metal loss", style.GREY, False)
    boxes(defects.index[sheet.listed], "To measure", style.RED, True)
    boxes(line.damage.index[dig.others], "Dent or crack", style.BLUE, True)
    _number(axes, patches.take(numbered), zero, scale, span)
    welds = line.survey.welds
    for weld in welds[(welds >= sheet.low) & (welds <= sheet.high)][:20].tolist():
        axes.axvline(x(weld), label="Girth weld", **style.EVENT)
    along = "Distance" if sheet.origin is None else "Downstream of the girth weld"
    axes.set(xlim=(x(sheet.low - span / 50), x(sheet.high + span / 50)), ylim=(12, 0))
    axes.set(xlabel=f"{along} ({unit.symbol})", ylabel="Clock, looking downstream")
    axes.set_yticks(range(0, 13, 3), ["12:00", "3:00", "6:00", "9:00", "12:00"])
    return figure


def _number(axes: Axes, features: Patches, zero: float, scale: float, span: float) -> None:
    """Each number takes the nearest free place above or below its feature, with a line to it."""
    own = _visible(features, span)
    taken = list(zip(own.centre.tolist(), own.clock.tolist(), strict=True))
    for number, (along, clock) in enumerate(taken.copy(), 1):
        places = [
            (along + step * span / 40, clock + rise)
            for rise in (-1.2, 1.2, -2.1, 2.1, -3.0, 3.0)
            for step in (0, 1, -1)
            if 0.4 < clock + rise < 11.6
        ]
        free = (
            each
            for each in places
            if all(abs(each[0] - x) > span / 45 or abs(each[1] - y) > 0.8 for x, y in taken)
        )
        taken.append(place := next(free, places[0]))
        x, edge = (place[0] - zero) * scale, place[1] + 0.35 * np.sign(clock - place[1])
        axes.plot([(along - zero) * scale, x], [clock, edge], color=style.GREY, linewidth=0.4, zorder=3)
        axes.text(x, place[1], str(number), ha="center", va="center", fontsize=7.5, zorder=8)


def _visible(own: Patches, span: float) -> Patches:
    """No smaller than can be seen, and all the way round where there is no clock position."""
    blank = np.isnan(own.clock)
    width = np.where(blank, 5.9, np.maximum(own.half_width, 0.08))
    return Patches(own.centre, np.maximum(own.half_length, span / 500), np.where(blank, 6, own.clock), width)
