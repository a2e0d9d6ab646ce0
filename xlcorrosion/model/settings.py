"""Settings as read, each with where it came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlcorrosion.model.place import Place
from xlcorrosion.model.schema import Field
from xlcorrosion.model.units import Unit

DEFAULT = Place("default")


@dataclass(frozen=True)
class Setting:
    """`value` is in the field's own unit; `unit`, `shown` and `label` are as the user wrote it."""

    field: Field
    value: float | str | date
    unit: Unit | None
    shown: str
    place: Place
    label: str = ""


@dataclass(frozen=True)
class Settings:
    """The settings that were given or have a default. Each accessor gives None for one that was not."""

    given: dict[str, Setting]

    def __iter__(self) -> Iterator[Setting]:
        return iter(self.given.values())

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def __getitem__(self, key: str) -> Setting:
        return self.given[key]

    def over(self, earlier: "Settings") -> "Settings":
        """These settings, and the earlier ones wherever these have only a default or nothing."""
        stated = {key: each for key, each in self.given.items() if each.place != DEFAULT}
        return Settings(self.given | earlier.given | stated)

    def _value(self, key: str) -> object:
        return self.given[key].value if key in self.given else None

    def number(self, key: str) -> float | None:
        value = self._value(key)
        return value if isinstance(value, float) else None

    def text(self, key: str) -> str | None:
        value = self._value(key)
        return value if isinstance(value, str) else None

    def date(self, key: str) -> date | None:
        value = self._value(key)
        return value if isinstance(value, date) else None
