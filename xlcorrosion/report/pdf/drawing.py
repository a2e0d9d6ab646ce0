"""A chart's SVG as PDF drawing operators and labels.

Only what Matplotlib writes for plain charts is understood. Anything else raises `Unsupported`, so that
nothing is ever drawn by guesswork.
"""

import functools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_SVG = "{http://www.w3.org/2000/svg}"
_HREF = "{http://www.w3.org/1999/xlink}href"
_STYLE_SHEET = "*{stroke-linejoin: round; stroke-linecap: butt}"
_ATTRIBUTES = {
    "g": {"id", "clip-path"},
    "path": {"id", "clip-path", "d", "style"},
    "use": {_HREF, "x", "y", "style"},
    "text": {"x", "y", "style", "transform"},
}
_NUMBER = r"-?\d+(?:\.\d+)?"
_SEGMENT = re.compile(rf"\s*([MLCz])((?:\s+{_NUMBER})*)")
_OPERATORS = {("M", 2): "m", ("L", 2): "l", ("C", 6): "c", ("z", 0): "h"}
_PLACING = re.compile(
    rf"(?:translate\(({_NUMBER}) ({_NUMBER})\) ?)?(?:rotate\(({_NUMBER})( {_NUMBER} {_NUMBER})?\))?"
)
_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}
_WEIGHTS = {"normal": "400", "bold": "700"}


class Unsupported(Exception):
    """The picture needs a full SVG renderer."""


@dataclass(frozen=True)
class Label:
    """A line of text. `anchor` is the share of its width that lies before (x, y); `angle` is in radians."""

    text: str
    x: float
    y: float
    angle: float
    anchor: float
    families: tuple[str, ...]
    size: float
    weight: int


@dataclass(frozen=True)
class Drawing:
    """Sized in points, with y downwards. A label takes the fill colour set by the operators before it."""

    width: float
    height: float
    steps: tuple[str | Label, ...]


def read_svg(svg: bytes) -> Drawing:
    """The picture as steps to be drawn in order."""
    try:
        if not svg.startswith(b"<svg "):
            raise Unsupported("a prologue")
        root = ElementTree.fromstring(svg)
        width, height = (root.attrib[side].removesuffix("pt") for side in ("width", "height"))
        box = {"width": f"{width}pt", "height": f"{height}pt", "viewBox": f"0 0 {width} {height}"}
        if root.attrib != box | {"version": "1.1"}:
            raise Unsupported("another view box")
        if [each.text for each in root.iter(f"{_SVG}style")] != [_STYLE_SHEET]:
            raise Unsupported("another style sheet")
        named = {each.attrib["id"]: each for each in root.iter() if "id" in each.attrib}
        steps = tuple(step for child in root for step in _steps(child, named))
        return Drawing(float(width), float(height), steps)
    except (ElementTree.ParseError, KeyError, ValueError) as error:
        raise Unsupported(repr(error)) from error


def _steps(element: Element, named: dict[str, Element]) -> Iterator[str | Label]:
    kind = element.tag.removeprefix(_SVG)
    if kind == "defs":
        return
    if not element.attrib.keys() <= _ATTRIBUTES[kind] or (kind != "g" and len(element)):
        raise Unsupported(f"<{kind}> with {sorted(element.attrib)}")
    style = element.get("style", "")
    if clip := element.get("clip-path"):
        yield f"q {_rectangle(named[clip.removeprefix('url(#').removesuffix(')')])} re W n"
    if kind == "g":
        for child in element:
            yield from _steps(child, named)
    elif kind == "text":
        yield from _text(element, _properties(style))
    elif kind == "use":
        shape = named[element.attrib[_HREF].removeprefix("#")]
        if shape.tag != f"{_SVG}path" or not shape.attrib.keys() <= {"id", "d", "style"}:
            raise Unsupported("a mark that is not a plain path")
        pen, paint = _pen(f"{style};{shape.get('style', '')}")
        x, y = (float(element.get(axis, 0)) for axis in "xy")
        yield f"q 1 0 0 1 {x:.3f} {y:.3f} cm {pen} {_mark(shape.get('d', ''))} {paint} Q"
    elif outline := _outline(element.get("d", "")):
        pen, paint = _pen(style)
        yield f"q {pen} {outline} {paint} Q"
    if clip:
        yield "Q"


def _rectangle(clip: Element) -> str:
    (rectangle,) = clip
    sides = ("x", "y", "width", "height")
    if clip.attrib.keys() != {"id"} or rectangle.attrib.keys() != set(sides):
        raise Unsupported("a clip that is not a rectangle")
    return " ".join(f"{float(rectangle.attrib[side]):.3f}" for side in sides)


def _outline(path: str) -> str:
    """A path as PDF writes it, each operator after its numbers.

    >>> _outline("M 0 1.5  L -2 3  z ")
    '0 1.5 m -2 3 l h'
    """
    if _SEGMENT.sub("", path).strip():
        raise Unsupported("a path with other commands")
    words = []
    for command, text in _SEGMENT.findall(path):
        numbers = text.split()
        words += [*numbers, _OPERATORS[command, len(numbers)]]
    return " ".join(words)


_mark = functools.lru_cache(maxsize=16)(_outline)


def _properties(style: str) -> dict[str, str]:
    pairs = (each.split(":") for each in style.split(";") if each.strip())
    return {name.strip(): value.strip() for name, value in pairs}


@functools.lru_cache(maxsize=128)
def _pen(style: str) -> tuple[str, str]:
    """The operators that set a style, and the one that paints a path in it."""
    left = _properties(style)
    fill, stroke = left.pop("fill", "#000000"), left.pop("stroke", "none")
    if left.get("fill-opacity") == "0":
        fill = "none"
        del left["fill-opacity"]
    width = float(left.pop("stroke-width", 1))
    cap, join = _CAPS[left.pop("stroke-linecap", "butt")], _JOINS[left.pop("stroke-linejoin", "round")]
    dashes = " ".join(f"{float(each):.3f}" for each in left.pop("stroke-dasharray", "").split(",") if each)
    offset = float(left.pop("stroke-dashoffset", 0))
    if left:
        raise Unsupported(", ".join(left))
    filled, stroked = fill != "none", stroke != "none" and width > 0
    pen = [f"{_colour(fill)} rg"] if filled else []
    if stroked:
        pen.append(f"{_colour(stroke)} RG {width:.3f} w {cap} J {join} j 4 M [{dashes}] {offset:.3f} d")
    return " ".join(pen), ("B" if stroked else "f") if filled else ("S" if stroked else "n")


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code.removeprefix("#"))
    return f"{red / 255:.4f} {green / 255:.4f} {blue / 255:.4f}"


def _text(element: Element, left: dict[str, str]) -> Iterator[str | Label]:
    x, y = (float(element.get(axis, 0)) for axis in "xy")
    placing = _PLACING.fullmatch(element.get("transform", ""))
    if not placing:
        raise Unsupported("text with another transform")
    across, down, degrees, centre = placing.groups("")
    if degrees and [float(each) for each in centre.split() or "00"] != [x, y]:
        raise Unsupported("text turned about another point")
    weight = left.pop("font-weight", "normal")
    label = Label(
        text=re.sub(r"[ \t\r\n]+", " ", element.text or "").strip(" "),
        x=x + float(across or 0),
        y=y + float(down or 0),
        angle=math.radians(float(degrees or 0)),
        anchor=_ANCHORS[left.pop("text-anchor", "start")],
        families=tuple(each.strip(" '\"") for each in left.pop("font-family").split(",")),
        size=float(left.pop("font-size").removesuffix("px")),
        weight=int(_WEIGHTS.get(weight, weight)),
    )
    colour = _colour(left.pop("fill", "#000000"))
    if left:
        raise Unsupported(", ".join(left))
    yield f"{colour} rg"
    yield label
