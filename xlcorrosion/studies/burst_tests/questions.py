"""What an engineer must know before relying on the tests' statistics."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from xlcorrosion.methods import burst, distribution_fit, model_error
from xlcorrosion.methods.model_error_fit import PLAUSIBLE
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import shipped, squeeze, words
from xlcorrosion.studies import suspects
from xlcorrosion.studies.burst_tests.analysis.method import Analysis
from xlcorrosion.studies.burst_tests.records import Specimens, rows_of

ENOUGH = 30


def ask(tests: Specimens, analyses: Sequence[Analysis], tables: Sequence[Table]) -> Iterator[Question]:
    errors = np.array([each.errors for each in analyses])
    odd = np.flatnonzero(((errors < PLAUSIBLE[0]) | (errors > PLAUSIBLE[1])).any(axis=0)).tolist()
    yield from suspects.gathered(_suspects(tests, {at: float(np.nanmedian(errors[:, at])) for at in odd}))
    if odd:
        where = rows_of([tests.places[index] for index in odd])
        message = f"measured ÷ predicted is below 1/3 or above {PLAUSIBLE[1]:g} at {where}"
        yield inform("odd-test", None, message, "check those tests, which were kept")
    yield from _of_tests(tests, analyses)
    yield from _of_fits(analyses)
    yield from _of_length(tables)


def _suspects(tests: Specimens, odd: dict[int, float]) -> Iterator[Question]:
    """Specimens differ, so a stray size or pressure shows only against the prediction."""
    for at, error in odd.items():
        if likely := suspects.cause(error, 1):
            message = f"the pressure is {wording.significant(error, 2)} times that predicted"
            remedy = f"{suspects.advice(likely)} or a wrong unit, here or in the wall or diameter"
            yield (withhold if error > 1 else inform)("suspect-pressure", tests.places[at], message, remedy)
    columns = tests.pressure, tests.diameter, tests.wall, tests.depth, tests.length
    strengths = np.nan_to_num([tests.yield_strength, tests.tensile_strength])
    sizes = np.array([*columns, *strengths]).T.tolist()
    rows = ((tuple(size), "this test", place) for size, place in zip(sizes, tests.places, strict=True))
    yield from suspects.of_repeats(
        rows, "both were counted, so remove one unless they are two specimens", True
    )


def _of_tests(tests: Specimens, analyses: Sequence[Analysis]) -> Iterator[Question]:
    if count := sum(map(len, tests.left_out.values())):
        message = f"left out, {count:,} of {count + len(tests.places):,} tests: {tests.why_left_out}"
        yield inform("tests-left-out", None, message)
    if names := wording.listed(each.name for each in analyses if each.moments.n < len(tests.places)):
        yield inform("no-strength", None, f"tests that lack the strength needed are left out of {names}")
    assessed = {each.method for each in analyses}
    if names := wording.listed(burst.NAMES[each] for each in burst.METHODS if each not in assessed):
        yield inform("no-strength", None, f"{names} are not assessed: too few tests give the strength needed")
    if np.median(tests.length_ratio) > model_error.LONGEST_RATIO:
        message = f"most defects are longer than {model_error.LONGEST_RATIO:g}·√(Dt)"
        remedy = "check that the length read is the defect's, and not the specimen's"
        yield inform("long-defects", None, message, remedy)
    if (tests.origin == "machined").all():
        yield inform("all-machined", None, "every defect is machined, and real corrosion may scatter more")
    if unknown := tests.unknown_origins:
        examples = wording.listed([quote(text) if text else "a blank" for text in dict.fromkeys(unknown)][:3])
        message = (
            f"the pooling test omits {wording.counted(len(unknown), 'test')} whose origin is not plainly"
        )
        yield inform("unknown-origin", None, f"{message} real or machined: {examples}")


def _of_fits(analyses: Sequence[Analysis]) -> Iterator[Question]:
    higher = all(each.used_moments.mean > each.moments.mean for each in analyses if each.real_only)
    effect = ", which raises the mean to enter above the mean of all the tests" if higher else ""
    doubts: tuple[tuple[str, Callable[[Analysis], object], str], ...] = (
        (
            "origins-differ",
            lambda each: each.real_only,
            "real and machined defects differ for {}, so the fits use the real ones alone" + effect,
        ),
        (
            "origins-differ",
            lambda each: each.pooling and not each.pooling.may_pool and not each.real_only,
            "real and machined defects differ for {}, but are pooled, as too few are real",
        ),
        (
            "too-few-tests",
            lambda each: each.entry is None,
            f"no distribution is fitted for {{}}: it needs {distribution_fit.FEWEST} tests that differ",
        ),
        (
            "too-few-tests",
            lambda each: each.entry and each.used_moments.n < ENOUGH,
            f"fewer than {ENOUGH} tests stand behind {{}}, too few to replace the published figures",
        ),
        (
            "poor-fit",
            lambda each: each.entry and not each.entry.fits,
            "the distribution to enter is rejected at 5 % for {}, so its probabilities are rough",
        ),
        (
            "poor-fit",
            lambda each: each.entry and not each.entry.covers_lowest,
            "for {} the lowest test is lower than the distribution to enter allows, so that distribution may "
            "understate the probability of failure",
        ),
    )
    for code, applies, message in doubts:
        if names := wording.listed(each.name for each in analyses if applies(each)):
            yield inform(code, None, message.format(names))


def _of_length(tables: Sequence[Table]) -> Iterator[Question]:
    """A bare "Length" may be the specimen's, so the report says whenever there was a choice."""
    bare = {squeeze(name) for name in shipped("burst_tests")["fallback"]["length"]}
    for table in tables:
        read = table.columns["length"].header
        others = [each.text for each in table.headings if not each.read_as and bare & set(words(each.text))]
        if rivals := [text for text in others if words(text)[0] in bare or words(read)[0] in bare]:
            message = (
                f"{quote(read)} is read as the defect's length, not {wording.listed(map(quote, rivals))}"
            )
            yield inform(
                "which-length", None, message, 'if that is wrong, set "Length column" to the right letter'
            )
