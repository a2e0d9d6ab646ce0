"""The study from end to end, and its results."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import INCH_PER_YEAR, MM_PER_YEAR, Unit
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs, OldFindings, Records
from xlcorrosion.studies.pipeline import work as judgement
from xlcorrosion.studies.pipeline.analysis.line import Line, analyse
from xlcorrosion.studies.pipeline.analysis.schedule import CRITERIA, Growth
from xlcorrosion.studies.pipeline.analysis.strength import AGREEMENT, Comparison
from xlcorrosion.studies.pipeline.questions import cautions
from xlcorrosion.studies.pipeline.questions import sizes as suspects
from xlcorrosion.studies.pipeline.schema import RUNS

MOST_LISTED = 50


@dataclass(frozen=True)
class PipelineFindings(OldFindings):
    """`no_date` names the settings that a due date still needs."""

    line: Line
    no_date: str

    most_listed = MOST_LISTED
    agreement = AGREEMENT
    method_names = burst.NAMES
    erf_text = staticmethod(judgement.erf_text)
    depth_text = staticmethod(judgement.depth_text)

    def rests_on(self, table: Table) -> bool:
        return table.layout is RUNS or any(each.part.table is table for each in self.line.run.chosen)

    def span(self, name: str) -> list[float]:
        """The least and greatest of one of the defects' properties; one value if they are all alike."""
        values = getattr(self.line.defects, name)
        known = np.unique(values[np.isfinite(values)]).tolist()
        return known if len(known) < 3 else [known[0], known[-1]]

    def shown_units(self) -> dict[str, Unit]:
        shown = self.line.basis.shown
        rate = INCH_PER_YEAR if shown.system == "US" else MM_PER_YEAR
        return {"m": shown.distance, "mm": shown.size, "MPa": shown.pressure, "mm/year": rate}

    def to_json(self) -> dict[str, Any]:
        entry = self.to_json_by_column()
        return entry | {"defects": entry["defects"].listed()}

    def to_json_by_column(self) -> dict[str, Any]:
        line = self.line
        run, account, over = line.run, line.account, line.overpressure

        def row(index: int) -> dict[str, Any]:
            return {"sheet": run.listing.sheets[index], "row": int(run.listing.rows[index])}

        return {
            "method": line.basis.method,
            "run": {
                "assessed": [each.name for each in run.chosen],
                "not_assessed": [each.name for each in run.others],
                "date": run.day and run.day.isoformat(),
                "dated_by": run.dated_by or None,
            },
            "missing_settings": account.missing,
            "maop_above_cap": over and row(over.index) | {"maop_mpa": over.maop, "cap_mpa": over.cap},
            "rows": {
                "total": len(run.listing),
                "assessed": len(line.defects),
                "not_metal_loss": sum(account.others.values()),
                "unreadable": len(account.unreadable),
            },
            "not_metal_loss": account.others,
            "other_features_with_depth": [
                row(at) | {"feature": account.names[at], "depth_ratio": ratio}
                for at, ratio in zip(account.sized, _plain(account.ratio[account.sized]), strict=True)
            ],
            "unreadable": [
                row(at) | {"place": str(each.place), "reason": each.message}
                for at, each in account.unreadable.items()
            ],
            "repairs": [{"start_m": start, "end_m": end} for start, end in account.repairs.spans.tolist()],
            "vendor": [
                _comparison(line, each, [row(at) for at in line.defects.index[each.disagreeing]])
                for each in line.comparisons
            ],
            "sensitivities": [
                row(line.defects.index[at]) | line.entry(at).sensitivities
                for at in line.growth.order[:MOST_LISTED]
                if np.isfinite(line.chances.beta[at])
            ],
            "defects": _defects(line),
        }


def _plain(values: Floats) -> list[float | None]:
    plain: list[float | None] = values.tolist()
    for at in np.flatnonzero(~np.isfinite(values)).tolist():
        plain[at] = None
    return plain


def _comparison(line: Line, each: Comparison, rows: list[dict[str, Any]]) -> dict[str, Any]:
    theirs, ours = (
        side[each.disagreeing].tolist() for side in (each.theirs, line.strength.burst[each.method])
    )
    return {
        "method": each.method,
        "column": each.header,
        "compared": each.count,
        "largest_difference": each.largest,
        "disagreements": [
            row | {"vendor_mpa": vendor, "burst_mpa": own}
            for row, vendor, own in zip(rows, theirs, ours, strict=True)
        ],
    }


def _due_dates(growth: Growth) -> list[str | None]:
    """Defects of one size share a date, so each is worked out once."""
    years = np.where(growth.exceeded, np.nan, growth.years)
    _, firsts, which = np.unique(years, return_index=True, return_inverse=True)
    dates = [day and day.isoformat() for day in map(growth.due, firsts.tolist())]
    return [dates[at] for at in which.tolist()]


def _defects(line: Line) -> Records:
    defects, strength, chances, growth = line.defects, line.strength, line.chances, line.growth
    listing = line.run.listing
    priority = np.zeros(len(defects), dtype=int)
    priority[growth.order] = np.arange(1, len(growth.order) + 1)
    columns: dict[str, list[Any] | Records] = {
        "sheet": [listing.sheets[at] for at in defects.index.tolist()],
        "row": listing.rows[defects.index].tolist(),
        "priority": [rank or None for rank in priority.tolist()],
        "feature": [name or None for name in defects.feature],
        "joint": defects.joint,
        "distance_m": _plain(defects.distance),
        "clock_hours": _plain(defects.clock),
        "surface": defects.surface,
        "wall_mm": _plain(defects.wall),
        "depth_mm": _plain(defects.depth),
        "depth_ratio": _plain(defects.ratio),
        "length_mm": _plain(defects.length),
        "width_mm": _plain(defects.width),
        "burst_mpa": Records({method: _plain(each) for method, each in strength.burst.items()}),
        "safe_mpa": _plain(strength.safe),
        "erf": _plain(strength.erf),
        "beta": _plain(chances.beta),
        "pof": _plain(chances.pof),
        "leak_pof": _plain(chances.leak),
        "form_failed": chances.failed.tolist(),
        "repaired": defects.repaired.tolist(),
        "exceeded": growth.exceeded.tolist(),
        "criterion": [CRITERIA[each] for each in growth.criterion.tolist()],
        "rate_mm_per_year": _plain(growth.rate),
        "due": _due_dates(growth),
    }
    return Records(columns)


def assess(inputs: Inputs) -> PipelineFindings:
    """Raises InputError."""
    line = analyse(inputs)
    suspect = list(suspects.find(line))
    return PipelineFindings(
        slips.withhold(judgement.judge(line), suspect),
        (*slips.warnings(suspect), *cautions.warnings(line)),
        line,
        judgement.why_no_date(line),
    )
