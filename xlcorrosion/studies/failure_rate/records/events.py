"""Which rows are failures, which are other work, and which open or close a unit's watch."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import inform, withhold
from xlcorrosion.model.remedies import give
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import quote, show
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import shipped, squeeze, words
from xlcorrosion.studies.failure_rate.records.reading import Doubt, Event, Reading
from xlcorrosion.studies.failure_rate.schema import Overview

_EVENTS: tuple[Event, ...] = ("failure", "none", "start", "end")
_LIST_TYPES = give("Failure types", "PM02, PM03")
# Fewer units than this can end on one label by chance.
_FEWEST_UNITS = 3


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(map(squeeze, shipped("failure_rate")["events"][name]))


def event_of(text: str | None) -> Event | None:
    """What a whole cell says happened, if its words are known."""
    return next((each for each in _EVENTS if squeeze(text or "") in _listed(each)), None)


def read_events(
    table: Table, whole: Overview, units: Sequence[str | None], settings: Settings, reading: Reading
) -> list[Event]:
    """Every row is a failure until a Breakdown flag, an order type or a word in any column says otherwise."""
    events: list[Event] = ["failure"] * len(table)
    if "breakdown" in table and (whole.breakdowns_marked or "order_type" not in table):
        events = _by_flag(table, whole, reading)
    elif "order_type" in table:
        events = _by_type(table, whole, settings, reading)
    flagged = whole.breakdowns_marked or "order_type" in table
    for key in ("mode", "damage", "order_type"):
        for index, event in enumerate(map(event_of, table.texts(key))):
            if event in ("start", "end") or (event == "none" and not flagged):
                events[index] = event
    for spare in table.spare:
        if not spare.settled and not spare.setting:
            texts = ["" if cell is None else show(cell) for cell in spare.cells]
            said = _by_words(texts, units, flagged) or (
                {} if flagged else _by_place(table, spare.place, texts, units, reading)
            )
            events = [said.get(index, event) for index, event in enumerate(events)]
            reading.taken += [spare.place] * bool(said)
    return events


def _by_flag(table: Table, whole: Overview, reading: Reading) -> list[Event]:
    """In a column that is otherwise blank or known to say no, a lone mark in any language says yes."""
    texts = table.texts("breakdown")
    strange = {
        each
        for each in texts
        if each and squeeze(each) not in _listed("yes") | _listed("no") and not event_of(each)
    }
    if len(strange) > 1 or (strange and any(squeeze(each or "") in _listed("yes") for each in texts)):
        index = next(at for at, each in enumerate(texts) if each in strange)
        remedy = "write yes or no, or under Names in the site workbook say which of them the word means"
        reading.refuse(
            "unclear-breakdown",
            table.cell("breakdown", index),
            f"{quote(texts[index])} is not yes or no",
            remedy,
        )
    if not whole.breakdowns_marked:
        question = inform(
            "no-breakdowns", table.place, "no work order is marked as a breakdown", "write X or no on each"
        )
        reading.doubts.append(Doubt(question, more_failures=len(table)))
    return [
        "none" if not each or squeeze(each) in _listed("no") else event_of(each) or "failure"
        for each in texts
    ]


def _by_type(table: Table, whole: Overview, settings: Settings, reading: Reading) -> list[Event]:
    """Sites give codes their own meanings, so an order of an unknown type counts as a failure."""
    types = table.texts("order_type")
    if listed := settings.text("failure_types"):
        chosen = {squeeze(each): each.strip() for each in re.split(r"[,;]", listed) if squeeze(each)}
        if absent := [name for key, name in chosen.items() if key not in map(squeeze, whole.order_types)]:
            message = (
                f"no order is of type {wording.listed(absent)}, only of {wording.some(whole.order_types)}"
            )
            ask = withhold if len(absent) == len(chosen) else inform
            reading.questions.append(
                ask("no-such-type", settings["failure_types"].place, message, _LIST_TYPES)
            )
        return ["failure" if not each or squeeze(each) in chosen else "none" for each in types]
    kinds = {each: _kind(each) for each in whole.order_types}
    # Where breakdowns have a type of their own, other corrective work was not one.
    counted = {None, "breakdown"} if "breakdown" in kinds.values() else {None, "corrective"}
    if len(kinds) > 1 and (
        unknown := sorted({each for each in types if each and kinds[each] is None and not event_of(each)})
    ):
        message = (
            f"orders of type {wording.some(unknown)} were all counted as failures, so the rate may be too "
            "high"
        )
        reading.inform(
            "unknown-order-type", table.cell("order_type", types.index(unknown[0])), message, _LIST_TYPES
        )
    events: list[Event] = ["failure" if kinds.get(each or "") in counted else "none" for each in types]
    if left := Counter(each or "" for each, event in zip(types, events, strict=True) if event == "none"):
        message = (
            f"{wording.counted(left.total(), 'order')} of type {wording.some(list(left))} did not count "
            "as failures"
        )
        reading.inform("other-orders", None, message)
    return events


def _kind(order_type: str) -> str | None:
    said = set(words(order_type))
    if {"non", "not", "nao"} & said:
        return None
    return next((kind for kind in ("breakdown", "corrective", "preventive") if said & _listed(kind)), None)


def _by_words(texts: list[str], units: Sequence[str | None], flagged: bool) -> dict[int, Event]:
    """A word for no failure may be about something else, so it counts only among words that are all known."""
    senses = {each: event_of(each) for each in set(texts) if each}
    sure = not flagged and all(senses.values()) and "failure" in senses.values()
    rows = Counter(units)
    said: dict[int, Event] = {}
    for index, text in enumerate(texts):
        event = senses.get(text)
        if squeeze(text) in _listed("cancelled"):
            said[index] = "none"
        elif event and (sure or event in ("start", "end")):
            said[index] = event
    # A unit's watch ends once: "Retired" on all of its rows is its state today.
    ends = Counter(units[index] for index, event in said.items() if event == "end")
    return said if sure or all(count == 1 or count < rows[unit] for unit, count in ends.items()) else {}


def _by_place(
    table: Table, place: Place, texts: list[str], units: Sequence[str | None], reading: Reading
) -> dict[int, Event]:
    """In any language, a label that stands on the last row of every unit, and on no other, ends its watch."""
    lasts = set({unit: index for index, unit in enumerate(units)}.values())
    labels = {texts[index] for index in lasts}
    if not (_FEWEST_UNITS <= len(lasts) < len(texts) and len(labels) == 1) or "failures" in table:
        return {}
    (label,) = labels
    if not label or event_of(label) or texts.count(label) > len(lasts):
        return {}
    message = (
        f"{quote(label)} closes every unit's rows, and is taken as the end of its watch and not as a failure"
    )
    question = inform("end-found", place, message, "add a column headed Failures, with 1 or 0 in every row")
    reading.doubts.append(Doubt(question, more_failures=len(lasts)))
    return dict.fromkeys(lasts, "end")
