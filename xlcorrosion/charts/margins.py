"""Making room for labels and the legend. Matplotlib's own layouts would draw every chart twice."""

from collections import defaultdict
from collections.abc import Sequence

from matplotlib.figure import Figure

from xlcorrosion.charts.plot import Plot, text_width

# In points.
_LEAST_WIDTH = 60.0
_ENTRY, _SPACING, _BORDER = 20.0, 7.2, 7.0  # A legend's sample line, the gap after an entry, its two edges.
LEGEND_ROW = 12.0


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
            if (start, end, rise) != (x0, x1, 0):
                size = (end - start) / width, (box.height - rise) / height
                plot.set_position((start / width, (box.y0 + rise) / height, *size))


def legend_columns(labels: Sequence[str], width: float) -> int:
    """The most that fit. Matplotlib fills each column before the next, and makes the first ones longer."""
    for count in range(len(labels), 1, -1):
        rows, longer = divmod(len(labels), count)
        starts = [at * rows + min(at, longer) for at in range(count + 1)]
        widths = [max(map(text_width, labels[starts[at] : starts[at + 1]])) for at in range(count)]
        if sum(widths) + count * (_ENTRY + _SPACING) - _SPACING + _BORDER <= width:
            return count
    return 1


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
