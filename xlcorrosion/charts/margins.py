"""Making room for labels and the legend. Matplotlib's own layouts would draw every chart twice."""

from collections import defaultdict

from matplotlib.figure import Figure

from xlcorrosion.charts.labels import text_width
from xlcorrosion.charts.plot import Plot

_LEAST_WIDTH = 60.0  # In points.
_TITLE = 1.15  # How much wider than a label, being larger and bold.


def fit_labels(figure: Figure, floor: float) -> None:
    """Shrink each plot whose labels would leave its column, or reach more than `floor` below it.

    Plots above one another keep their edges in line.
    """
    width, height = figure.bbox.size
    columns: dict[tuple[float, float], list[Plot]] = defaultdict(list)
    for plot in figure.axes:
        if isinstance(plot, Plot) and plot.axison:
            plot.slant_crowded_names()
            columns[plot.bbox.x0, plot.bbox.x1].append(plot)
    for (x0, x1), plots in columns.items():
        least = width / 2 if x0 > width / 2 else 0
        most = width / 2 if x1 < width / 2 else width
        overhangs = [each.overhang() for each in plots]
        end = min(x1, most - max(right for _, right, _ in overhangs))
        start = max(x0, min(least + max(left for left, _, _ in overhangs), end - _LEAST_WIDTH))
        for plot, (_, _, below) in zip(plots, overhangs, strict=True):
            box = plot.bbox.frozen()
            rise = min(max(below - floor, 0), box.height / 2)
            _shorten_title(plot, most - start)
            if (start, end, rise) != (x0, x1, 0):
                size = (end - start) / width, (box.height - rise) / height
                plot.set_position((start / width, (box.y0 + rise) / height, *size))


def _shorten_title(plot: Plot, room: float) -> None:
    title = whole = plot.get_title("left")
    while len(title) > 1 and _TITLE * text_width(title) > room:
        title = f"{title[:-2]}…"
    if title != whole:
        plot.set_title(title, loc="left")


def extend_below(figure: Figure, points: float) -> None:
    """Make the figure taller, with its plots as they were."""
    width, height = figure.bbox.size
    boxes = [each.bbox.frozen() for each in figure.axes]
    height += points
    figure.set_size_inches(width / figure.dpi, height / figure.dpi)
    for plot, box in zip(figure.axes, boxes, strict=True):
        plot.set_position(
            (box.x0 / width, (box.y0 + points) / height, box.width / width, box.height / height)
        )
