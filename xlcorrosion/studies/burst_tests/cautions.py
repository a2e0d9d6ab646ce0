"""What an engineer must know before relying on the tests' statistics."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from xlcorrosion.methods import distribution_fit, model_error, model_error_fit
from xlcorrosion.model import wording
from xlcorrosion.model.problems import Place
from xlcorrosion.studies.burst_tests.analysis import Analysis
from xlcorrosion.studies.burst_tests.records import Specimens

ENOUGH = 30


def left_out(tests: Specimens) -> str:
    """Each reason with its count, as a sentence lists them."""
    return wording.listed(f"{reason.lower()} ({len(places):,})" for reason, places in tests.left_out.items())


def rows(places: Sequence[Place], most: int = 12) -> str:
    """Row numbers, under the name of each sheet."""
    sheets: dict[str | None, list[str]] = {}
    for place in places[:most]:
        sheets.setdefault(place.sheet, []).append(str(place.row))
    parts = (
        f"{f'sheet {sheet}, ' if sheet else ''}row{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
        for sheet, numbers in sheets.items()
    )
    return "; ".join(parts) + (" and others" if len(places) > most else "")


def warnings(tests: Specimens, analyses: Sequence[Analysis]) -> Iterator[str]:
    def named(test: Callable[[Analysis], object]) -> str:
        return wording.listed(each.name for each in analyses if test(each))

    if count := sum(map(len, tests.left_out.values())):
        yield f"Left out, {count:,} of {count + len(tests.places):,} tests: {left_out(tests)}."
    if names := named(lambda each: each.moments.n < len(tests.places)):
        yield f"Tests that lack the strength needed are left out of {names}."
    if np.median(tests.length_ratio) > model_error.LONGEST_RATIO:
        yield (
            f"Most defects are longer than {model_error.LONGEST_RATIO:g}·√(Dt). Check that the length read "
            "is the defect's, and not the specimen's."
        )
    errors = np.array([each.errors for each in analyses])
    low, high = model_error_fit.PLAUSIBLE
    if odd := np.flatnonzero(((errors < low) | (errors > high)).any(axis=0)).tolist():
        where = rows([tests.places[index] for index in odd])
        yield f"Check {where}, kept although measured ÷ predicted is below 1/3 or above {high:g}."
    if names := named(lambda each: each.real_only):
        higher = all(each.used_moments.mean > each.moments.mean for each in analyses if each.real_only)
        effect = " That raises the mean to enter above the mean of all the tests." if higher else ""
        yield f"Real and machined defects differ for {names}, so the fits use the real ones alone.{effect}"
    if names := named(lambda each: each.pooling and not each.pooling.may_pool and not each.real_only):
        yield f"Real and machined defects differ for {names}, but are pooled, as too few are real."
    if (tests.origin == "machined").all():
        yield "Every defect is machined. Real corrosion may scatter more."
    if names := named(lambda each: each.entry is None):
        yield f"No distribution is fitted for {names}: it needs {distribution_fit.FEWEST} tests that differ."
    if names := named(lambda each: each.entry and each.used_moments.n < ENOUGH):
        yield f"Fewer than {ENOUGH} tests stand behind {names}, too few to replace the published figures."
    if names := named(lambda each: each.entry and not each.entry.fits):
        yield f"The distribution to enter is rejected at 5 % for {names}, so its probabilities are rough."
    if names := named(lambda each: each.entry and not each.entry.covers_lowest):
        yield (
            f"For {names} the lowest test is lower than the distribution to enter allows, so that "
            "distribution may understate the probability of failure."
        )
