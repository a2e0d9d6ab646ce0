"""The slips that a table of burst tests may hold. Impossible sizes are refused as they are read."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlcorrosion.methods.model_error_fit import PLAUSIBLE
from xlcorrosion.model import wording
from xlcorrosion.studies import slips
from xlcorrosion.studies.burst_tests.analysis import Analysis
from xlcorrosion.studies.burst_tests.records import Specimens
from xlcorrosion.studies.slips import Slip


def find(tests: Specimens, analyses: Sequence[Analysis]) -> Iterator[Slip]:
    """Specimens differ, so a stray size or pressure shows only against the prediction."""
    errors = np.array([each.errors for each in analyses])
    for at in np.flatnonzero(((errors < PLAUSIBLE[0]) | (errors > PLAUSIBLE[1])).any(axis=0)).tolist():
        error = float(np.nanmedian(errors[:, at]))
        if likely := slips.cause(error, 1):
            message = (
                f"the pressure is {wording.significant(error, 2)} times that predicted: "
                f"{slips.advice(likely)} or a wrong unit, here or in the wall or diameter"
            )
            yield Slip(tests.places[at], "error", message, error > 1)
    columns = tests.pressure, tests.diameter, tests.wall, tests.depth, tests.length
    strengths = np.nan_to_num([tests.yield_strength, tests.tensile_strength])
    sizes = np.array([*columns, *strengths]).T.tolist()
    rows = ((tuple(size), "this test", place) for size, place in zip(sizes, tests.places, strict=True))
    yield from slips.of_repeats(rows, "both were counted, so remove one unless they are two specimens", True)
