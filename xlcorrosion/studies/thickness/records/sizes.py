"""Nominal pipe sizes and schedules, by the tables of ASME B36.10 and B36.19 in the fluids library."""

import re
from dataclasses import dataclass
from functools import lru_cache

from xlcorrosion.model.units import INCH

_FRACTIONS = str.maketrans({"¼": " 1/4", "½": " 1/2", "¾": " 3/4", ",": "."})
_SCHEDULE = re.compile(r"\b(?:sch(?:ed(?:ule)?)?\.?|s/?(?=\d)) ?-?(\d+s?)\b|(xxs|xs|std)\b")
_SIZE = re.compile(r"(?:(\d+)[ -]+)?(\d)/([1-9])|\d*\.?\d+")
_METRIC = re.compile(r"dn|mm")
# Below DN 100, which is NPS 4, a DN is not 25 times its NPS.
_SMALL = {6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 32: 1.25, 40: 1.5, 65: 2.5, 80: 3.0, 90: 3.5}
_LARGEST = 48


@dataclass(frozen=True)
class Pipe:
    """In mm. `wall` is None without a schedule that this size is made in."""

    outside: float
    wall: float | None


@lru_cache(maxsize=1024)
def pipe(size: str, schedule: str = "", header: str = "") -> Pipe | None:
    """The pipe of a size, in inches unless it or its `header` says DN or mm. Of a reducer, the larger.

    >>> pipe("6 in sch 40"), pipe("DN150", "40") == pipe('6"', "STD"), pipe("1-1/2"), pipe("7")
    (Pipe(outside=168.3, wall=7.11), True, Pipe(outside=48.3, wall=None), None)
    """
    text = size.casefold().translate(_FRACTIONS)
    beside = _SCHEDULE.search(text)
    own = schedule.casefold().strip()
    given = beside or _SCHEDULE.search(f"sch {own}" if own[:1].isdigit() else own)
    text = text.replace(beside[0], " ") if beside else text
    numbers = [
        float(each[1] or 0) + int(each[2]) / int(each[3]) if each[2] else float(each[0])
        for each in _SIZE.finditer(text)
    ]
    if not numbers:
        return None
    number = max(numbers[:2]) if "x" in text else numbers[0]
    inches = re.search(r'"|in|nps|pol', text)
    if _METRIC.search(text) or (not inches and (_METRIC.search(header.casefold()) or number > _LARGEST)):
        number = _SMALL.get(int(number), number / 25)
    if (outside := _look_up(number, "STD")) is None:
        return None
    made = _look_up(number, (given[1] or given[2]).upper()) if given else None
    return Pipe(outside[0], made[1] if made else None)


def outside_diameter(diameter: float) -> float:
    """A pipe's diameter in mm, as an outside one: 6 in and 150 mm are both the nominal size of 168.3 mm."""
    found = pipe(f"{diameter / INCH.size:.4g} in") or pipe(f"{diameter:g} mm" if diameter % 1 == 0 else "")
    return max(diameter, found.outside) if found else diameter


def _look_up(size: float, schedule: str) -> tuple[float, float] | None:
    from fluids.piping import nearest_pipe

    try:
        _, _, outside, wall = nearest_pipe(NPS=size, schedule=schedule)
    except ValueError:
        return None
    return round(1000 * outside, 2), round(1000 * wall, 2)
