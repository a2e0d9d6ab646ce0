"""A time at which equipment can be opened."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Shutdown:
    """With no `site` it is of every site, and with no `tag` of all the equipment there."""

    name: str
    start: date
    site: str | None = None
    tag: str | None = None
