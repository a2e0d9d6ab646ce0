"""The look of every chart. Lines differ in dash and points in shape, so that each reads in grey."""

import base64
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import FuncFormatter, MaxNLocator

from xlcorrosion import fonts
from xlcorrosion.charts import margins
from xlcorrosion.charts.key import add_key
from xlcorrosion.charts.labels import SIZE
from xlcorrosion.charts.plot import Plot
from xlcorrosion.methods.gumbel import reduced_variate

INK = "#1c2733"
BLUE = "#17466e"
RED = "#a8261c"
GREY = "#66727f"

POINTS: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 3.6, "color": INK, "zorder": 4}
DOTS: dict[str, Any] = POINTS | {"markersize": 2.8}
FLAGGED: dict[str, Any] = POINTS | {"marker": "s", "markersize": 9, "color": RED, "markerfacecolor": "none"}
FITTED: dict[str, Any] = {"color": BLUE, "linewidth": 1.4}
ALTERNATIVE: dict[str, Any] = {"color": GREY, "linewidth": 1.1, "linestyle": (0, (1, 1.6))}
LIMIT: dict[str, Any] = {"color": RED, "linewidth": 1.1, "linestyle": (0, (5, 2.5))}
EVENT: dict[str, Any] = {"color": INK, "linewidth": 0.9, "linestyle": (0, (6, 2, 1, 2))}
BAND: dict[str, Any] = {"color": "#d5e1ec", "linewidth": 0}

# Inches. A margin is widened where its labels need more.
_WIDTH = 6.85
_LEFT, _RIGHT, _BELOW, _ABOVE, _LEGEND = 0.62, 0.12, 0.45, 0.24, 0.26

_SETTINGS: dict[str, Any] = {
    "figure.dpi": 72,
    "font.family": fonts.FAMILY,
    "font.size": SIZE,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.formatter.useoffset": False,
    "grid.color": "#e2e6ea",
    "grid.linewidth": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.bottom": False,
    "ytick.left": False,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "xlcorrosion",
}

for _file in fonts.FILES.values():
    fontManager.addfont(_file)


@contextmanager
def applied() -> Iterator[None]:
    """The style, whatever the user's own Matplotlib settings are."""
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        # Text stays text, so it is the viewer's fonts that must have the letter.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def panels(count: int = 1, height: float = 2.1) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the text, its plots `height` inches tall and two to a row, over a legend."""
    columns = min(count, 2)
    pitch = _ABOVE + height + _BELOW
    total = -(-count // columns) * pitch + _LEGEND
    figure = Figure(figsize=(_WIDTH, total), dpi=72)
    for index in range(count):
        row, column = divmod(index, columns)
        left = column / columns + _LEFT / _WIDTH
        bottom = 1 - (row * pitch + _ABOVE + height) / total
        box = (left, bottom, 1 / columns - (_LEFT + _RIGHT) / _WIDTH, height / total)
        axes = figure.add_axes(Plot(figure, box))
        for axis, ticks in ((axes.xaxis, 8 // columns + 1), (axes.yaxis, 5)):
            axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 2.5, 5, 10]))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value, 12):z,.10g}"))
    return figure, figure.axes


def year(day: date) -> float:
    """Where a day lies on a `year_axis`."""
    return day.year + (day.timetuple().tm_yday - 1) / 365.25


def year_axis(axes: Axes) -> None:
    """Whole numbers along x, with no comma in 2026."""
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}"))


def probability_axis(axes: Axes, shares: Iterable[float]) -> None:
    """These shares as percentages up y, which is ln(−ln(1 − F)) on both Gumbel and Weibull paper."""
    labels = {reduced_variate(each): f"{100 * each:g}" for each in shares}
    axes.set_yticks(list(labels), list(labels.values()))


def shortened(name: str, longest: int) -> str:
    return name if len(name) <= longest else name[: longest - 1] + "…"


def legend(figure: Figure) -> None:
    """Under the plots, with each label once, in as few rows as will hold it."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if entries:
        add_key(figure, entries)


def data_url(figure: Figure) -> str:
    """The figure as SVG in the report's typeface. The same figure always gives the same text."""
    margins.fit_labels(figure, 72 * _BELOW)
    buffer = io.StringIO()
    figure.savefig(buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = buffer.getvalue()
    svg = svg[svg.index("<svg") :].replace(f": '{fonts.FAMILY}'", f": '{fonts.FAMILY}', Arial, sans-serif")
    svg = re.sub(r"\n\s*", " ", svg)
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode("utf-8")).decode("ascii")
