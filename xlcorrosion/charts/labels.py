"""Measuring and writing small text without a Matplotlib Text, whose layout is slow. Lengths are in points."""

import functools
import math

from matplotlib import rcParams
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from xlcorrosion import fonts

SIZE = 8.0
LINE = 9.0
DIGIT = 0.72 * SIZE  # Its height.
_FONT = FontProperties(family=[fonts.FAMILY], size=SIZE)
_MEASURED = FontProperties(fname=fonts.FILES["normal"], size=SIZE)


@functools.lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """Of the longest line. A Chinese or Japanese letter comes from another font, and is wider."""
    return max(
        text_to_path.get_text_width_height_descent(line, _MEASURED, False)[0]
        + 0.3 * SIZE * sum(each > "\u2e7f" for each in line)
        for line in text.split("\n")
    )


def lines(text: str) -> int:
    return text.count("\n") + 1 if text else 0


def write(renderer: RendererBase, text: str, x: float, y: float, before: float, angle: float = 0) -> None:
    """With its first baseline through (x, y), and the share `before` of each line before that point."""
    pen = renderer.new_gc()
    pen.set_foreground(rcParams["text.color"])
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    for at, line in enumerate(text.split("\n") if text else ()):
        back, down = before * text_width(line), at * LINE
        left, up = x - back * cos + down * sin, y - back * sin - down * cos
        if renderer.flipy():
            up = renderer.get_canvas_width_height()[1] - up
        renderer.draw_text(pen, left, up, line, _FONT, angle)
