"""The study from end to end, and its results."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from xlcorrosion.methods import burst, model_error_fit
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.model_error_fit import Curve, Moments
from xlcorrosion.model import wording
from xlcorrosion.model.problems import InputError
from xlcorrosion.model.units import Unit
from xlcorrosion.model.verdict import Verdict, undecided
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs, OldFindings
from xlcorrosion.studies.burst_tests import cautions, suspects
from xlcorrosion.studies.burst_tests.analysis import Analysis, analyse
from xlcorrosion.studies.burst_tests.records import Specimens, read_specimens


@dataclass(frozen=True)
class BurstTestFindings(OldFindings):
    """`analyses` has each method for which enough tests give a strength."""

    tests: Specimens
    analyses: tuple[Analysis, ...]

    @property
    def left_out(self) -> list[tuple[str, str, int]]:
        """Each reason, with its rows and their count."""
        return [(why, cautions.rows(places), len(places)) for why, places in self.tests.left_out.items()]

    def shown_units(self) -> dict[str, Unit]:
        return {"mm": self.tests.length_unit, "MPa": self.tests.unit}

    def to_json(self) -> dict[str, Any]:
        return {
            "n": len(self.tests.places),
            "left_out": [
                {"reason": why, "count": len(places), "places": [each.within_file for each in places]}
                for why, places in self.tests.left_out.items()
            ],
            "methods": {each.method: _method(each) for each in self.analyses},
            "tests": self._tests(),
        }

    def _tests(self) -> list[dict[str, Any]]:
        tests, depths, lengths = self.tests, self.tests.depth_ratio, self.tests.length_ratio
        return [
            {
                "sheet": place.sheet,
                "row": place.row,
                "origin": str(tests.origin[at]) or None,
                "depth_ratio": float(depths[at]),
                "length_ratio": float(lengths[at]),
                "measured_mpa": float(tests.pressure[at]),
                "predicted_mpa": {
                    each.method: None if np.isnan(each.predicted[at]) else float(each.predicted[at])
                    for each in self.analyses
                },
            }
            for at, place in enumerate(tests.places)
        ]


def _moments(moments: Moments) -> dict[str, Any]:
    return asdict(moments) | {"cov": moments.cov}


def _curve(curve: Curve) -> dict[str, Any]:
    coefficients = dict(zip(model_error_fit.COEFFICIENTS[curve.form], curve.coefficients, strict=True))
    return coefficients | {"sd": curve.sd, "r_squared": curve.r_squared, "at_limit": curve.at_limit}


def _method(found: Analysis) -> dict[str, Any]:
    test, measures = found.pooling, ("kolmogorov_smirnov", "anderson_darling", "chi_squared", "p_value")
    return {
        **_moments(found.moments),
        "by_origin": {name: _moments(each) for name, each in found.by_origin.items()},
        "pooling": test and {"statistic": test.statistic, "p_value": test.p_value, "pool": test.may_pool},
        "used": {"tests": "real" if found.real_only else "all", **_moments(found.used_moments)},
        "by_strength": {name: _moments(each) for name, each in found.by_strength.items()},
        "distributions": [
            {"distribution": each.name, **{name: getattr(each, name) for name in measures}, **each.parameters}
            for each in (found.ranking.candidates if found.ranking else ())
        ],
        "regressions": {
            form: {
                "ordinary": _curve(fit.ordinary),
                "scatter": dict(zip("abc", fit.scatter, strict=True), at_limit=fit.scatter_at_limit),
                "weighted": _curve(fit.weighted),
            }
            for form, fit in found.regressions.items()
        },
        "not_fitted": found.gaps | (found.ranking.unfitted if found.ranking else {}),
        "pipeline_settings": found.entry and asdict(found.entry),
    }


def assess(inputs: Inputs) -> BurstTestFindings:
    """Raises InputError. A method whose strength the tests lack is only a warning, if another has its own."""
    tests, warnings = read_specimens(inputs.tables)
    analyses, lacking = [], []
    for method in burst.METHODS:
        strength = tests.tensile_strength if method in burst.USES_TENSILE else tests.yield_strength
        if np.isfinite(strength).sum() < model_error_fit.FEWEST:
            lacking.append(burst.NAMES[method])
            continue
        try:
            analyses.append(analyse(method, tests))
        except Refusal as refusal:
            raise InputError.at(tests.places[0], f"the burst pressure {refusal.message}") from None
    if not analyses:
        why = f"; left out: {cautions.left_out(tests)}" if tests.left_out else ""
        message = (
            f"at least {model_error_fit.FEWEST} usable tests that give the same strength are needed{why}"
        )
        raise InputError.at(inputs.tables[0].place, message)
    if lacking:
        warnings.append(
            f"{wording.listed(lacking)} are not assessed: too few tests give the strength needed."
        )
    warnings = [
        *slips.warnings(suspects.find(tests, analyses)),
        *cautions.warnings(tests, analyses),
        *warnings,
    ]
    return BurstTestFindings(_describe(tests, analyses), tuple(warnings), tests, tuple(analyses))


def _describe(tests: Specimens, analyses: list[Analysis]) -> Verdict:
    means = sorted(analyses, key=lambda each: each.moments.mean)
    low, high = (f"{wording.fixed(each.moments.mean, 2)} for {each.name}" for each in (means[0], means[-1]))
    count = wording.counted(len(tests.places), "test")
    reason = f"In {count}, the mean of measured ÷ predicted burst pressure runs from {low} to {high}."
    return undecided(reason)
