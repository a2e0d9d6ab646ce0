"""What a file's words say of a location. The phrases are data, in `names.toml`."""

import re
from functools import cache, lru_cache
from itertools import takewhile

from xlcorrosion.model.units import YEAR, find_unit
from xlcorrosion.model.words import shipped, words
from xlcorrosion.studies.thickness.schema import CLASSES


@cache
def _phrases(group: str, name: str) -> tuple[str, ...]:
    return tuple(f" {' '.join(words(each))} " for each in shipped("thickness")[group][name])


@lru_cache(maxsize=8192)
def holds(text: str, name: str, group: str = "words") -> bool:
    """Whether one of a list's phrases stands in the text, as whole words."""
    spaced = f" {' '.join(words(text))} "
    return any(phrase in spaced for phrase in _phrases(group, name))


@lru_cache(maxsize=8192)
def is_one_of(text: str, name: str) -> bool:
    return f" {' '.join(words(text))} " in _phrases("words", name)


@lru_cache(maxsize=8192)
def named(text: str, group: str) -> str | None:
    """The first of a group's lists with a phrase in the text.

    >>> named("2:1 SE", "shapes"), named("ASME B31.3", "codes")
    ('ellipsoidal', '570')
    """
    return next((name for name in shipped("thickness")[group] if holds(text, name, group)), None)


@lru_cache(maxsize=8192)
def part(text: str, whole: bool = False) -> str | None:
    """The part that a text names, and not one that it lies beside. A text that names two names "other".

    "Bottom" is a tank's floor only where the text names a `whole` component or sheet.

    >>> part("Course 6, under the roof"), part("Bottom head"), part("Bottom"), part("Bottom", True)
    ('shell', 'head', None, 'floor')
    """
    own = " ".join(takewhile(lambda word: not is_one_of(word, "beside"), words(text)))
    found = [name for name in shipped("thickness")["parts"] if holds(own, name, "parts")]
    if not found:
        return "floor" if whole and holds(own, "bottom") else None
    return found[0] if len(found) == 1 or found[0] == "nozzle" else "other"


def says_injection(text: str, as_type: bool = False) -> bool:
    """
    >>> [says_injection(each) for each in ("D/S of inj. point", "Not an injection point", "Water injection")]
    [True, False, False]
    """
    if not (holds(text, "injection") or (as_type and holds(text, "injection_type"))):
        return False
    said = words(text)
    at = next((at for at, word in enumerate(said) if word.startswith(("inj", "quill", "ip"))), 0)
    return not holds(" ".join(said[max(at - 2, 0) : at]), "denials")


def says_repaired(text: str) -> bool:
    return is_one_of(text, "yes") or (holds(text, "repaired") and not holds(text, "not_done"))


def stated_years(text: str, header: str) -> float | None:
    """A remaining life, in years unless it or its header says months or days. "Over 20" limits nothing.

    >>> stated_years("7,5", "RL"), stated_years("<1 yr", "RL"), stated_years(">20", "RL")
    (7.5, 1.0, None)
    """
    found = re.fullmatch(r"[<≤~ ]*(-?\d+(?:[.,]\d+)?)[^\d+]*", text)
    if not found or re.fullmatch(r"\d+,\d{3}", found[1]):
        return None
    units = (find_unit(word) for word in words(f"{text} {header}"))
    unit = next((each for each in units if each and each.dimension == YEAR.dimension), YEAR)
    return float(found[1].replace(",", ".")) * YEAR.per(unit)


@lru_cache(maxsize=256)
def piping_class(text: str) -> str | None:
    """A pipe specification in a column of the same name is no class.

    >>> piping_class("Class II"), piping_class("3"), piping_class("A1A"), piping_class("CS-2")
    ('2', '3', None, None)
    """
    said = [word for word in words(text) if word not in ("class", "classe", "cl", "api", "570")]
    return next((each for each, roman in CLASSES.items() if said[:1] in ([each], [roman.lower()])), None)
