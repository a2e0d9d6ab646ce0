"""The priors by failure mode, from settings and tables. That of all modes together is under None."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from xlcorrosion.methods import failure_rate
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.failure_rate import Gamma
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Table
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.failure_rate.records.reading import UNKNOWN, Reading, means_all
from xlcorrosion.studies.failure_rate.schema import PRIORS

# One failure in 11,000 years: more likely a rate per hour, written without its unit.
_LEAST_MEAN = 0.01


@dataclass(frozen=True)
class _Given:
    mode: str | None
    mean: float
    sd: float
    mean_place: Place
    sd_place: Place


def read_priors(inputs: Inputs, reading: Reading) -> dict[str | None, Gamma]:
    priors: dict[str | None, Gamma] = {}
    first: dict[str | None, Place] = {}
    for given in (each for table in inputs.tables for each in _listed(table, reading)):
        if law := _law(given, reading):
            there = first.setdefault(given.mode, given.mean_place).seen_from(given.mean_place.file)
            if priors.setdefault(given.mode, law) != law:
                message = f"{given.mode or 'All modes'} has a different prior at {there}"
                reading.refuse("two-priors", given.mean_place, message, "keep one of them")
    by_mode = [law for mode, law in priors.items() if mode]
    if len(by_mode) > 1 and len(set(by_mode)) == 1:
        remedy = (
            "if it is meant for all of them together, give it once, as the settings Prior mean and Prior SD"
        )
        reading.inform("same-priors", None, "every failure mode has the same prior", remedy)
    stated = [inputs.settings[key] for key in ("prior_mean", "prior_sd") if key in inputs.settings]
    if stated:
        mean, sd = (inputs.settings.number(key) for key in ("prior_mean", "prior_sd"))
        numbers = (math.nan if mean is None else mean), (math.nan if sd is None else sd)
        if law := _law(_Given(None, *numbers, stated[0].place, stated[-1].place), reading):
            if priors.get(None, law) != law:
                reading.inform(
                    "two-priors", first[None], "the settings Prior mean and Prior SD replace this prior"
                )
            priors[None] = law
    return priors


def _listed(table: Table, reading: Reading) -> Iterator[_Given]:
    keys = ("listed_mean", "listed_sd") if table.layout is PRIORS else ("prior_mean", "prior_sd")
    modes = reading.names(table, "mode")
    unnamed = UNKNOWN if any(modes) else None
    means, sds = (table.numbers(key).tolist() for key in keys)
    for index, (mode, mean, sd) in enumerate(zip(modes, means, sds, strict=True)):
        if not (math.isnan(mean) and math.isnan(sd)):
            places = table.cell(keys[0], index), table.cell(keys[1], index)
            yield _Given(None if means_all(mode) else mode or unnamed, mean, sd, *places)


def _law(given: _Given, reading: Reading) -> Gamma | None:
    parts = ("Prior mean", given.mean, given.mean_place), ("Prior SD", given.sd, given.sd_place)
    for label, value, place in parts:
        if math.isnan(value):
            reading.refuse("bad-prior", place, f"{label} is missing", "give a prior both its mean and its SD")
        elif value <= 0:
            reading.refuse("bad-prior", place, f"{label} must be greater than 0, not {value:g}")
    if not (given.mean > 0 and given.sd > 0):
        return None
    if given.mean < _LEAST_MEAN:
        message = f"a prior mean of {given.mean:g} per 10⁶ h is very low"
        reading.inform("low-prior", given.mean_place, message, "if it is per hour, write that unit with it")
    try:
        return failure_rate.prior(given.mean, given.sd)
    except Refusal as refusal:
        reading.refuse("bad-prior", given.sd_place, f"Prior SD {refusal.message}")
        return None
