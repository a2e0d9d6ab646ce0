"""Which field a header or a label names, and in what unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from xlcorrosion.model.schema import Field, Kind, Measure
from xlcorrosion.model.units import PERCENT, Unit, find_unit
from xlcorrosion.model.words import BRACKETS, shipped, squeeze, words

FORMAT_HINT = re.compile(r"(?:dd|mm+|yy|aa|hh|ss|[-/.: ])+|date|data|text|texto", re.IGNORECASE)
_SHARE = re.compile(r"[(\[]?%")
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
    """One way to split a header. `loose` drops bracketed words that are not a unit; `whole` is unsplit."""

    name: str
    unit: Unit | None
    loose: bool = False
    whole: bool = False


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
    if unit is None and (share := _SHARE.search(text)):  # whatever it is said to be a share of
        splits.append((text[: share.start()], PERCENT))
        qualifiers = [each for each in qualifiers if "%" not in each]
    extra = squeeze(" ".join(qualifiers))
    readings = [_Reading(n, u) for name, u in splits for n in (squeeze(name) + extra, extra + squeeze(name))]
    readings += [_Reading(squeeze(name), u, loose=True) for name, u in splits if extra]
    if "%" in text:  # Punctuation is ignored in names, but a header with % is in no other unit.
        readings = [replace(each, unit=each.unit or PERCENT) for each in readings]
    return tuple(dict.fromkeys(readings))


def unit_of(text: str) -> Unit | None:
    """The unit that a header or a label states, whatever it names."""
    return (
        next((each.unit for each in _readings(text) if each.unit), None)
        if len(text) <= LONGEST_NAME
        else None
    )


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
    """The names of some fields: their labels, the shipped synonyms, and a user's own, by what they mean."""

    def __init__(
        self, fields: Iterable[Field], study: str = "common", own: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        self.names: dict[str, dict[Field, int]] = {}
        self._matches: dict[str, list[Match]] = {}
        for field in fields:
            for file in (shipped("common"), shipped(study)):
                self._add(field, [field.label, *file.get("names", {}).get(field.key, ())], NAME)
            self._add(field, shipped(study).get("fallback", {}).get(field.key, ()), FALLBACK)
        meant = [(self._meant(label), names) for label, names in (own or {}).items()]
        self._meanings: dict[str, Unit] = {}
        for matches, names in meant:
            spellings = [each for name in names for each in (name, _readings(name)[0].name)]
            for match in matches:
                self._add(match.field, spellings, USER)
                self._meanings |= dict.fromkeys(map(squeeze, spellings), match.unit) if match.unit else {}
        # A name that the user has given a meaning has no other.
        taken = {squeeze(name) for matches, names in meant if not matches for name in names}
        self._taken = {name for name in taken if USER not in self.names.get(name, {}).values()}

    def _meant(self, label: str) -> list[Match]:
        """The fields that a user's name stands for: by their label, or else by any name of theirs."""
        self._meanings, self._taken = {}, set()
        found = self._look_up(label)
        return [
            each for each in found if squeeze(each.field.label) == squeeze(BRACKETS.sub("", label))
        ] or found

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
        if self._taken and not self._taken.isdisjoint([squeeze(text), readings[0].name]):
            return []
        for reading in (*readings, _Reading(squeeze(text), None, whole=True)):
            unit = reading.unit or unit_of(text) or self._meanings.get(reading.name)
            found = [
                Match(field, unit if rank == USER else reading.unit, rank)
                for field, rank in self.names.get(reading.name, {}).items()
                if not reading.loose or field.kind in (Kind.TEXT, Kind.NUMBER)
                if rank == USER or not reading.whole
            ]
            if found:
                own = [match for match in found if match.rank == USER]
                return own or sorted(found, key=lambda match: match.rank)
        return []
