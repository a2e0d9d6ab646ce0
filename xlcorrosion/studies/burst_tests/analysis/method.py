"""One method against the tests: pooling, moments, laws and regressions."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods import burst, distribution_fit, model_error, model_error_fit, two_sample
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.distribution_fit import Candidate, Ranking
from xlcorrosion.methods.model_error_fit import Form, Moments, Regression
from xlcorrosion.studies.burst_tests.analysis.entry import Entry, choose_entry
from xlcorrosion.studies.burst_tests.records import Specimens


@dataclass(frozen=True)
class Analysis:
    """The arrays have a value for each specimen, NaN where it lacks this method's strength.

    `moments` describe every test. The laws, regressions and `entry` rest on those marked `used`: the real
    defects alone where they differ from the machined ones. `gaps` says why a part is missing.
    """

    method: burst.Method
    predicted: Floats
    errors: Floats
    moments: Moments
    by_origin: dict[str, Moments]
    pooling: two_sample.TwoSample | None
    used: NDArray[np.bool_]
    used_moments: Moments
    by_strength: dict[model_error.Basis, Moments]
    ranking: Ranking | None
    entry: Entry | None
    regressions: dict[Form, Regression]
    gaps: dict[str, str]

    @property
    def name(self) -> str:
        return burst.NAMES[self.method]

    @property
    def real_only(self) -> bool:
        return self.used_moments.n < self.moments.n

    @property
    def best(self) -> Candidate | None:
        return self.ranking.candidates[0] if self.ranking else None

    @property
    def split(self) -> float:
        return model_error.STRENGTH_SPLIT[self.method]

    def published(self, basis: str = "tests") -> tuple[float, float]:
        """The published mean and COV."""
        error = model_error.published(self.method, basis)
        return float(error.mean), float(error.sd / error.mean)

    def published_coefficients(self, form: Form) -> tuple[float, ...] | None:
        if form == "depth":
            return model_error.depth_coefficients(self.method)
        return (
            model_error.ON_LENGTH.get(self.method)
            if form == "length"
            else model_error.ON_BOTH.get(self.method)
        )


def analyse(method: burst.Method, tests: Specimens) -> Analysis:
    """Raises Refusal where there are too few tests, or their pressures are in the wrong unit."""
    strength = tests.tensile_strength if method in burst.USES_TENSILE else tests.yield_strength
    given = ~np.isnan(strength)
    predicted = burst.pressure(method, tests.diameter, tests.wall, tests.depth, tests.length, strength)
    errors = np.full(given.size, np.nan)
    errors[given] = model_error_fit.errors(tests.pressure[given], predicted[given])

    real, machined = (given & (tests.origin == origin) for origin in ("real", "machined"))
    pooling = None
    if min(real.sum(), machined.sum()) >= two_sample.FEWEST:
        pooling = two_sample.compare(errors[real], errors[machined])
    apart = pooling and not pooling.may_pool and real.sum() >= distribution_fit.FEWEST
    used = real if apart else given

    gaps, regressions, ranking = {}, {}, None
    try:
        ranking = distribution_fit.rank(errors[used], "tests")
    except Refusal as refusal:
        gaps["distributions"] = str(refusal)
    for form in model_error_fit.FORMS:
        try:
            regressions[form] = model_error_fit.regress(
                form, errors[used], tests.depth_ratio[used], tests.length_ratio[used]
            )
        except Refusal as refusal:
            subject = refusal.argument.replace("measured", "tests").replace("_", " ")
            gaps[form] = f"{subject}: {refusal.message}"

    def described(rows: NDArray[np.bool_]) -> Moments | None:
        return model_error_fit.moments(errors[rows]) if rows.sum() >= model_error_fit.FEWEST else None

    weaker = strength <= model_error.STRENGTH_SPLIT[method]
    steels: dict[model_error.Basis, NDArray[np.bool_]] = {"low_strength": weaker, "high_strength": ~weaker}
    origins = {"real": real, "machined": machined}
    used_moments = model_error_fit.moments(errors[used])
    return Analysis(
        method=method,
        predicted=predicted,
        errors=errors,
        moments=model_error_fit.moments(errors[given]),
        by_origin={name: found for name, rows in origins.items() if (found := described(rows))},
        pooling=pooling,
        used=used,
        used_moments=used_moments,
        by_strength={name: found for name, rows in steels.items() if (found := described(rows & used))},
        ranking=ranking,
        entry=choose_entry(ranking, used_moments) if ranking else None,
        regressions=regressions,
        gaps=gaps,
    )
