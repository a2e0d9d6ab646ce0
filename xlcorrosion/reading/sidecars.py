"""Settings from outside a workbook: the TOML files beside it, and the command line."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlcorrosion.files.delimited import decode
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError, Question, refuse
from xlcorrosion.model.sheet import Cell, clean_text, quote
from xlcorrosion.reading.lexicon import Lexicon
from xlcorrosion.reading.pairs import Given

FOLDER_FILE = "xlcorrosion.toml"
COMMAND_LINE = Place("--set")


@dataclass(frozen=True)
class Name:
    """A site's own word for a column, a setting or a value. It may also mean "ignore"."""

    name: str
    means: str
    place: Place


@dataclass
class Outside:
    """`levels` are lists of settings, of which a later one wins. `synonyms` go by what they mean.

    The settings `beneath` count only where the file has none.
    """

    levels: list[list[Given]] = field(default_factory=list)
    synonyms: dict[str, list[str]] = field(default_factory=dict)
    beneath: Sequence[Given] = ()
    names: Sequence[Name] = ()


def settings_files(path: Path) -> list[Path]:
    """The files that may give settings for a workbook, whether they exist or not. A later one wins."""
    return [path.with_name(FOLDER_FILE), path.with_suffix(".toml"), path.with_name(f"{path.name}.toml")]


def read_outside(path: Path, overrides: Mapping[str, object]) -> Outside:
    outside = Outside()
    for file in dict.fromkeys(settings_files(path)):
        if file.is_file():
            document, place = load_toml(file), Place(file.name)
            for label, names in _table(document.pop("synonyms", {}), place).items():
                listed = names if isinstance(names, list) else [names]
                outside.synonyms.setdefault(label, []).extend(map(str, listed))
            document |= _table(document.pop("settings", {}), place)
            outside.levels.append([Given(label, _cell(value), place) for label, value in document.items()])
    outside.levels += [[Given(label, _cell(value), COMMAND_LINE)] for label, value in overrides.items()]
    return outside


def load_toml(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(decode(file.name, file.read_bytes())[0])
    except tomllib.TOMLDecodeError as error:
        example = 'write each setting like "Required wall" = "0.8 mm"'
        raise InputError.at(Place(file.name), f"this is not valid TOML ({error})", example) from error
    except OSError as error:
        raise InputError.at(Place(file.name), f"the file cannot be opened ({error.strerror})") from error


def unknown(givens: list[Given], lexicon: Lexicon) -> list[Question]:
    """A problem for each name that is no setting, since a mistyped limit must not pass unseen."""
    problems = []
    for given in givens:
        if not lexicon.names_setting(given.label):
            meant = lexicon.nearest_setting(given.label, 0.6)
            guess = f'is it "{meant.label}"?' if meant else ""
            problems.append(
                refuse("unknown-setting", given.place, f"{quote(given.label)} is not a setting", guess)
            )
        elif given.cell is None:
            problems.append(refuse("empty-setting", given.place, f"{quote(given.label)} has no value"))
    return problems


def _table(value: object, place: Place) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError.at(place, "[synonyms] and [settings] must each head a table of names and values")
    return value


def _cell(value: object) -> Cell:
    if isinstance(value, str | list | dict):
        return clean_text(str(value))
    return float(value) if isinstance(value, int) and not isinstance(value, bool) else value
