"""A feature's side of the wall, and its clock position."""

import math
import re

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.records.features import meanings
from xlcorrosion.studies.pipeline.records.listing import Listing

_TIME = re.compile(r"(\d{1,2})\s?[:h]\s?([0-5]\d)(?::[\d.]+)?\s?(?:[ap]m|h)?", re.IGNORECASE)
_BARE = re.compile(r"(\d+(?:[.,]\d+)?)\s?(°|deg)?\s?(?:h|o'?\s?clock)?", re.IGNORECASE)


def surfaces(listing: Listing) -> list[str | None]:
    answers = meanings(listing.texts("internal"), "answers")
    sides = {"yes": "internal", "no": "external"}
    named = meanings(listing.texts("surface"), "surfaces")
    return [side or sides.get(answer or "") for side, answer in zip(named, answers, strict=True)]


def clocks(listing: Listing) -> Floats:
    """Each sheet may have its own way of writing them."""
    texts = listing.texts("clock")
    return np.concatenate(
        [
            clock_hours(texts[span], part.table.columns["clock"].header if "clock" in part.table else "")
            for part, span in listing.sections()
        ]
    )


def clock_text(hours: float) -> str | None:
    """To the minute.

    >>> clock_text(0.25), clock_text(11.999), clock_text(math.nan)
    ('12:15', '12:00', None)
    """
    if math.isnan(hours):
        return None
    hour, minute = divmod(round(60 * hours) % 720, 60)
    return f"{hour or 12}:{minute:02}"


def clock_hours(texts: list[str | None], header: str = "") -> Floats:
    """Hours from the top, 0 to 12. Bare numbers are degrees, hours or shares of a day, as the column shows.

    >>> clock_hours(["06:30:00", "12:15", None, "3"]).tolist(), clock_hours(["90", "6"]).tolist()
    ([6.5, 0.25, nan, 3.0], [3.0, 0.2])
    """
    hours: dict[str | None, float] = {}
    bare: dict[str | None, float] = {}
    degrees = bool(re.search("deg|°|grau", header, re.IGNORECASE))
    for text in filter(None, set(texts)):
        if (match := _TIME.fullmatch(text)) and int(match[1]) <= 24:
            hours[text] = int(match[1]) + int(match[2]) / 60
        elif (match := _BARE.fullmatch(text)) and (value := float(match[1].replace(",", "."))) <= 360:
            bare[text] = value
            degrees |= bool(match[2]) or value >= 13
    if bare:
        per_hour = 30 if degrees else 1 / 24 if max(bare.values()) < 1 else 1
        hours |= {text: value / per_hour for text, value in bare.items()}
    return np.array([hours.get(text, math.nan) % 12 for text in texts], dtype=float)
