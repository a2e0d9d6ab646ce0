"""The study's entry in the JSON report."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from xlcorrosion.methods import model_error_fit
from xlcorrosion.methods.model_error_fit import Curve, Moments

if TYPE_CHECKING:
    from xlcorrosion.studies.burst_tests.analysis import BurstTestFindings
    from xlcorrosion.studies.burst_tests.analysis.method import Analysis


def to_json(found: "BurstTestFindings") -> dict[str, Any]:
    return {
        "n": len(found.tests.places),
        "left_out": [
            {"reason": why, "count": len(places), "places": [each.within_file for each in places]}
            for why, places in found.tests.left_out.items()
        ],
        "methods": {each.method: _method(each) for each in found.analyses},
        "tests": _tests(found),
    }


def _tests(found: "BurstTestFindings") -> list[dict[str, Any]]:
    tests, depths, lengths = found.tests, found.tests.depth_ratio, found.tests.length_ratio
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
                for each in found.analyses
            },
        }
        for at, place in enumerate(tests.places)
    ]


def _moments(moments: Moments) -> dict[str, Any]:
    return asdict(moments) | {"cov": moments.cov}


def _curve(curve: Curve) -> dict[str, Any]:
    coefficients = dict(zip(model_error_fit.COEFFICIENTS[curve.form], curve.coefficients, strict=True))
    return coefficients | {"sd": curve.sd, "r_squared": curve.r_squared, "at_limit": curve.at_limit}


def _method(found: "Analysis") -> dict[str, Any]:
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
