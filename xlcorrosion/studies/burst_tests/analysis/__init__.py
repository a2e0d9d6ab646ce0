"""Each method against the tests, and the study's results."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcorrosion.methods import burst, model_error_fit
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import Unit
from xlcorrosion.studies.base import Findings
from xlcorrosion.studies.burst_tests import export
from xlcorrosion.studies.burst_tests.analysis.method import Analysis, analyse
from xlcorrosion.studies.burst_tests.records import Specimens, rows_of


@dataclass(frozen=True, kw_only=True)
class BurstTestFindings(Findings):
    """`analyses` has each method for which enough tests give a strength."""

    tests: Specimens
    analyses: tuple[Analysis, ...]

    @property
    def left_out(self) -> list[tuple[str, str, int]]:
        """Each reason, with its rows and their count."""
        return [(why, rows_of(places), len(places)) for why, places in self.tests.left_out.items()]

    def shown_units(self) -> dict[str, Unit]:
        return {"mm": self.tests.length_unit, "MPa": self.tests.unit}

    def to_json(self) -> dict[str, Any]:
        return export.to_json(self)


def analyse_all(tests: Specimens, table: Table) -> tuple[Analysis, ...]:
    """Raises InputError if no method has enough tests that give its strength."""
    analyses = []
    for method in burst.METHODS:
        strength = tests.tensile_strength if method in burst.USES_TENSILE else tests.yield_strength
        if np.isfinite(strength).sum() >= model_error_fit.FEWEST:
            try:
                analyses.append(analyse(method, tests))
            except Refusal as refusal:
                message = f"the burst pressure {refusal.message}"
                raise InputError.at(tests.places[0], message, code="impossible-value") from None
    if not analyses:
        why = f"; left out: {tests.why_left_out}" if tests.left_out else ""
        message = (
            f"at least {model_error_fit.FEWEST} usable tests that give the same strength are needed{why}"
        )
        raise InputError.at(table.place, message, code="too-few-tests")
    return tuple(analyses)
