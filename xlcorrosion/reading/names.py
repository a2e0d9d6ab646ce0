"""Which field a header or a label names, and in what unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from xlcorrosion.model.schema import Field, Kind, Measure
from xlcorrosion.model.units import Unit, find_unit
from xlcorrosion.model.words import BRACKETS, shipped, squeeze, words

FORMAT_HINT = re.compile(r"(?:dd|mm+|yy|aa|hh|ss|[-/.: ])+|date|data|text|texto", re.IGNORECASE)
LONGEST_NAME = 200

USER, NAME, FALLBACK = range(3)


@dataclass(frozen=True)
class Match:
    """A lower `rank` is a surer match."""

    field: Field
    unit: Unit | None
    rank: int

    @property
    def unit_fits(self) -> bool:
        kind = self.field.kind
        return (
            self.unit is None or not isinstance(kind, Measure) or self.unit.dimension == kind.unit.dimension
        )


@dataclass(frozen=True)
class _Reading:
    """One way to split a header. `loose` drops bracketed words that are not a unit."""

    name: str
    unit: Unit | None
    loose: bool = False


@lru_cache(maxsize=8192)
def _readings(text: str) -> tuple[_Reading, ...]:
    unit = None
    qualifiers = []
    for match in BRACKETS.finditer(text):
        inside = match[1] or match[2] or ""
        if found := find_unit(inside):
            unit = found
        elif not FORMAT_HINT.fullmatch(inside):
            qualifiers.append(inside)
    bare = BRACKETS.sub(" ", text).strip(" :*")
    splits = [(bare, unit or _duration_in(bare))]
    if unit is None:
        splits += _trailing_units(bare)
    extra = squeeze(" ".join(qualifiers))
    readings = [_Reading(n, u) for name, u in splits for n in (squeeze(name) + extra, extra + squeeze(name))]
    if "%" in bare:  # punctuation is ignored in names, so the reading that takes it as a unit comes first
        readings.sort(key=lambda reading: reading.unit is None)
    readings += [_Reading(squeeze(name), u, loose=True) for name, u in splits if extra]
    return tuple(dict.fromkeys(readings))


def _duration_in(name: str) -> Unit | None:
    """The unit of a name such as "Operating days"."""
    units = (find_unit(word) for word in words(name) if len(word) > 2)
    return next((unit for unit in units if unit and unit.dimension == "duration"), None)


def _trailing_units(text: str) -> list[tuple[str, Unit | None]]:
    """Splits such as "min_wall|mm", "Depth|%", "WallThickness|Mm" and "Espessura| em |mm"."""
    splits: list[tuple[str, Unit | None]] = []
    for gap in re.finditer(r"[\s_,/.-]+|(?=%)|(?<=[a-z])(?=[A-Z])", text):
        if unit := find_unit(text[gap.end() :]):
            name = text[: gap.start()]
            splits += [(name, unit), (re.sub(r"[\s_](?:in|em)$", "", name, flags=re.IGNORECASE), unit)]
    if text.startswith("%"):
        splits.append((text[1:], find_unit("%")))
    return splits


class Vocabulary:
    """The names of some fields: their labels, the shipped synonyms, and a user's own (by squeezed label)."""

    def __init__(
        self, fields: Iterable[Field], study: str = "common", own: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        self.names: dict[str, dict[Field, int]] = {}
        self._matches: dict[str, list[Match]] = {}
        for field in fields:
            for file in (shipped("common"), shipped(study)):
                self._add(field, [field.label, *file.get("names", {}).get(field.key, ())], NAME)
            self._add(field, shipped(study).get("fallback", {}).get(field.key, ()), FALLBACK)
            for name in (own or {}).get(squeeze(field.label), ()):
                self._add(field, [name, _readings(name)[0].name], USER)

    def _add(self, field: Field, names: Iterable[str], rank: int) -> None:
        for name in filter(None, map(squeeze, names)):
            self.names.setdefault(name, {})[field] = rank

    def matches(self, text: str) -> list[Match]:
        """The fields that `text` names. Only whole names count, so "Dent depth" is never "Depth"."""
        if text not in self._matches:
            self._matches[text] = self._look_up(text) if len(text) <= LONGEST_NAME else []
        return self._matches[text]

    def _look_up(self, text: str) -> list[Match]:
        readings = _readings(text)
        for reading in readings:
            unit = reading.unit or next((other.unit for other in readings if other.unit), None)
            found = [
                Match(field, unit if rank == USER else reading.unit, rank)
                for field, rank in self.names.get(reading.name, {}).items()
                if not reading.loose or field.kind in (Kind.TEXT, Kind.NUMBER)
            ]
            if found:
                return sorted(found, key=lambda match: match.rank)
        return []
