"""Printing with WeasyPrint, without the work that it would repeat. Import this only once it has loaded.

WeasyPrint lays out an SVG's text a letter at a time and styles each mark afresh, which takes longer than
the rest of a report. So charts are handed to it ready drawn, through its image cache. That leans on parts
of it that are not public: if they fail, it prints the page unaided.
"""

import base64
import binascii
import contextlib
import functools
import math
import os
import re
from dataclasses import dataclass
from typing import Any

import weasyprint
from weasyprint.text.fonts import FontConfiguration

from xlcorrosion import fonts as typeface
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.report.pdf.drawing import Drawing, Label, Unsupported, read_svg

_CHART = re.compile(r'<img src="(data:image/svg\+xml;base64,([A-Za-z0-9+/=]+))"')
_PIXELS_PER_POINT = 96 / 72


def print_page(html: str) -> bytes:
    """The page as a PDF. Nothing that it refers to is loaded, apart from data: URLs."""
    # A page's own fonts would stay in a shared configuration, and reach the next page.
    fonts = _fonts() if re.search("@font-face|@import", html, re.IGNORECASE) else _shared_fonts()
    with collected_afterwards():
        if charts := _charts(html, fonts):
            with contextlib.suppress(Exception):
                return _print(html, fonts, charts)
        return _print(html, fonts, {})


def _print(html: str, fonts: Any, images: dict[str, Any]) -> bytes:
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    return bytes(weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(font_config=fonts, cache=images))


def _fonts() -> Any:
    """The computer's fonts and ours. A rule in the page would have ours copied and read for every report."""
    fonts = FontConfiguration()
    with contextlib.suppress(Exception):
        from weasyprint.text.ffi import ffi, fontconfig, pangoft2

        for file in typeface.FILES.values():
            fontconfig.FcConfigAppFontAddFile(fonts._config, os.fsencode(file))
        pangoft2.pango_fc_font_map_config_changed(ffi.cast("PangoFcFontMap *", fonts.font_map))
    return fonts


_shared_fonts = functools.cache(_fonts)


def _charts(html: str, fonts: Any) -> dict[str, "_Chart"]:
    charts = {}
    for url, content in _CHART.findall(html):
        with contextlib.suppress(Unsupported, binascii.Error):
            charts[url] = _Chart(read_svg(base64.b64decode(content)), fonts)
    return charts


@dataclass(frozen=True, eq=False)
class _Chart:
    """What WeasyPrint asks of an image."""

    drawing: Drawing
    fonts: Any

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        width, height = self.drawing.width, self.drawing.height
        return width * _PIXELS_PER_POINT, height * _PIXELS_PER_POINT, width / height

    def draw(self, stream: Any, width: float, height: float, _style: Any) -> None:
        drawing = self.drawing
        scale = min(width / drawing.width, height / drawing.height)
        left, top = (width - scale * drawing.width) / 2, (height - scale * drawing.height) / 2
        stream.transform(a=scale, d=scale, e=left, f=top)
        stream.set_alpha(1, stroke=True, fill=True)
        stream.stream.append(f"0 0 {drawing.width:f} {drawing.height:f} re W n".encode("ascii"))
        for step in drawing.steps:
            if isinstance(step, str):
                stream.stream.append(step.encode("ascii"))
            elif step.text:
                self._write(stream, step)

    def _write(self, stream: Any, label: Label) -> None:
        from weasyprint.css.properties import INITIAL_VALUES
        from weasyprint.draw.text import draw_emojis, draw_first_line
        from weasyprint.matrix import Matrix
        from weasyprint.svg.text import Style, TextBox
        from weasyprint.text.line_break import split_first_line

        style = Style(
            INITIAL_VALUES, font_family=list(label.families), font_size=label.size, font_weight=label.weight
        )
        style.font_config = self.fonts
        layout, _, _, width, _, baseline = split_first_line(label.text, style, None, math.inf, 0)
        layout.reactivate(style)
        box = TextBox(layout, style)
        box.baseline = baseline
        cos, sin, start = math.cos(label.angle), math.sin(label.angle), -label.anchor * width
        stream.push_state()
        stream.transform(cos, sin, -sin, cos, label.x, label.y)
        stream.begin_text()
        emojis = draw_first_line(stream, box, "none", "none", Matrix(d=-1, e=start))
        stream.end_text()
        draw_emojis(stream, style, start, 0, emojis)
        stream.pop_state()
