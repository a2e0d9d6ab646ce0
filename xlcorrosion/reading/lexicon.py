"""Every name that the reader knows: the columns and settings of all studies, and hints about columns."""

import difflib
from collections.abc import Mapping, Sequence
from functools import lru_cache

from xlcorrosion.model.schema import ASSET_SETTINGS, LOOK_SETTINGS, READER_SETTINGS, Field, Kind, Layout
from xlcorrosion.model.words import BRACKETS, squeeze
from xlcorrosion.reading.names import Match, Vocabulary

ASSET, IGNORE = "common", "ignore"
Synonyms = Mapping[str, Sequence[str]]


def hint_key(label: str, about: str) -> str:
    """The key of a setting such as "Wall column" or "Wall unit"."""
    return f"{squeeze(label)} {about}"


def lexicon_of(layouts: Sequence[Layout], own: Synonyms | None = None) -> "Lexicon":
    """The same one for every file that has the same names, as it remembers what it has looked up."""
    return _lexicon(tuple(layouts), tuple((label, tuple(names)) for label, names in (own or {}).items()))


@lru_cache(maxsize=32)
def _lexicon(layouts: tuple[Layout, ...], own: tuple[tuple[str, tuple[str, ...]], ...]) -> "Lexicon":
    return Lexicon(layouts, dict(own))


class Lexicon:
    """`settings` and `fields` go by study key; those that any file may give are under ASSET."""

    def __init__(self, layouts: Sequence[Layout], own: Synonyms | None = None) -> None:
        self.columns = [(layout, Vocabulary(layout.columns, layout.key, own)) for layout in layouts]
        hints = {
            hint_key(column.label, about): f"{column.label} {about}"
            for layout in layouts
            for column in layout.columns
            for about in ("column", "unit")
        }
        hint_fields = (Field(key, label, Kind.TEXT) for key, label in hints.items())
        self.fields = {ASSET: (*ASSET_SETTINGS, *LOOK_SETTINGS, *READER_SETTINGS, *hint_fields)}
        for layout in layouts:
            self.fields[layout.key] = (*self.fields.get(layout.key, ()), *layout.settings)
        self.settings = {key: Vocabulary(fields, key, own) for key, fields in self.fields.items()}
        ignored = [name for label, names in (own or {}).items() if squeeze(label) == IGNORE for name in names]
        self._ignored = set(map(squeeze, ignored)) - {""}
        self._nearest: dict[tuple[str, float], Field | None] = {}
        self._named: dict[str, list[Match]] = {}

    def names_setting(self, text: str) -> list[Match]:
        """The settings, of any study, that a label names."""
        if text not in self._named:
            self._named[text] = [match for each in self.settings.values() for match in each.matches(text)]
        return self._named[text]

    def names_column(self, text: str) -> bool:
        return any(vocabulary.matches(text) for _, vocabulary in self.columns)

    def ignores(self, text: str) -> bool:
        """Whether the user has said that a header, label or sheet has no bearing."""
        return bool(self._ignored) and not self._ignored.isdisjoint(
            map(squeeze, (text, BRACKETS.sub("", text)))
        )

    def nearest_setting(self, text: str, likeness: float) -> Field | None:
        """The setting that a label may have been meant to name. `likeness` runs from 0 to 1."""
        if (text, likeness) not in self._nearest:
            known = {
                name: next(iter(fields))
                for vocabulary in self.settings.values()
                for name, fields in vocabulary.names.items()
            }
            close = difflib.get_close_matches(squeeze(BRACKETS.sub("", text)), known, 1, likeness)
            self._nearest[text, likeness] = known[close[0]] if close else None
        return self._nearest[text, likeness]
