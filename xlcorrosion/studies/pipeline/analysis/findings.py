"""The study's results, as the report, the ledger and the JSON ask for them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlcorrosion.methods import burst, pipe
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import INCH_PER_YEAR, MM, MM_PER_YEAR, MPA, Unit
from xlcorrosion.studies.base import Figure, Findings, Records
from xlcorrosion.studies.pipeline import export, work
from xlcorrosion.studies.pipeline.analysis.growth import AGE, OWN, POOLED, STATED
from xlcorrosion.studies.pipeline.analysis.limits import MOST_LISTED
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.sheets import DigSheet, dig_sheets
from xlcorrosion.studies.pipeline.analysis.strength import AGREEMENT, erf_of
from xlcorrosion.studies.pipeline.records.basis import DEEPEST
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags
from xlcorrosion.studies.pipeline.records.positions import clock_text
from xlcorrosion.studies.pipeline.records.rules import EXAMPLE, EXAMPLE_NAME
from xlcorrosion.studies.pipeline.schema import LAYOUT


@dataclass(frozen=True, kw_only=True)
class PipelineFindings(Findings):
    line: Line

    most_listed = MOST_LISTED
    agreement = AGREEMENT
    method_names = burst.NAMES
    erf_text = staticmethod(work.erf_text)
    depth_text = staticmethod(work.depth_text)
    clock_text = staticmethod(clock_text)
    dig_name = staticmethod(work.dig_name)
    dig_reason = staticmethod(work.dig_reason)

    @property
    def no_date(self) -> str:
        """The settings that a due date still needs."""
        wanted = ['"Inspection date"'] * (not self.line.basis.inspected)
        return " and ".join(
            wanted + ['either "Corrosion rate" or "In service"'] * bool(len(self.line.rateless))
        )

    @property
    def rules_name(self) -> str:
        return f"the example from {EXAMPLE_NAME}" if self.line.rules == EXAMPLE else "the owner's table"

    @property
    def rate_sources(self) -> list[str]:
        """Those that were used, in their order of precedence."""
        basis, used = self.line.basis, set(np.unique(self.line.growth.source).tolist())
        words = {
            (STATED,): "the stated rate",
            (POOLED, OWN): f"the {wording.level(basis.confidence)} bound of the rate between the runs",
            (AGE,): f"their depth over half the line's age at the run ({basis.age or 0:.1f} years)",
        }
        return [text for sources, text in words.items() if used.intersection(sources)]

    @property
    def tolerance(self) -> float:
        """The greatest that was added, as a share of the wall."""
        return float(np.delete(self.line.defects.allowance, self.line.ditch.defects).max(initial=0))

    @cached_property
    def sheets(self) -> list[DigSheet]:
        return dig_sheets(self.line)

    @cached_property
    def past_with_tolerance(self) -> int:
        """How many more defects a tolerance of 10 % of the wall would put past a limit."""
        line = self.line

        def passing(flaws: Defects) -> Flags:
            deeper = flaws.ratio + 0.1
            return (deeper > DEEPEST + pipe.ROUNDING) | (
                erf_of(flaws, deeper, line.basis) > 1 + pipe.ROUNDING
            )

        together = passing(line.groups.flaws) & (line.groups.flaws.ratio + 0.1 <= DEEPEST)
        more = passing(line.defects) | np.append(together, False)[line.groups.of]
        return int((more & ~line.schedule.exceeded & ~line.defects.repaired & (line.cluster < 0)).sum())

    def span(self, name: str) -> list[float]:
        """The least and greatest of one of the defects' properties; one value if they are all alike."""
        values = getattr(self.line.defects, name)
        known = np.unique(values[np.isfinite(values)]).tolist()
        return known if len(known) < 3 else [known[0], known[-1]]

    def rests_on(self, table: Table) -> bool:
        used = [self.line.run.listing, *(each.run.listing for each in self.line.overlays if each.matching)]
        return table.layout is not LAYOUT or any(part.table is table for each in used for part in each.parts)

    def uses(self, table: Table) -> Iterator[Place]:
        for survey in (self.line.survey, *(each.survey for each in self.line.overlays)):
            yield from (each.place for each in table.spare if each.place in survey.kinds.borrowed)

    def closed(self, table: Table) -> Iterator[int]:
        known = self.line.account.covered.copy()
        known[self.line.defects.index[self.line.defects.repaired]] = known[self.line.damage.index] = True
        for part, span in self.line.run.listing.sections():
            if part.table is table:
                yield from part.indices[known[span]].tolist()

    def figures(self, table: Table) -> Iterator[Figure]:
        line = self.line
        defects, strength = line.defects, line.strength
        sections = [(part, span) for part, span in line.run.listing.sections() if part.table is table]

        def by_record(values: Floats) -> Floats:
            listed, found = np.full(len(line.run.listing), np.nan), np.full(len(table), np.nan)
            listed[defects.index] = np.where(defects.repaired, np.nan, values)
            for part, span in sections:
                found[part.indices] = listed[span]
            return found

        if sections and len(defects):
            pressure, wall = (float(np.fmax.reduce(each)) for each in (defects.maop, defects.wall))
            yield Figure("ERF", by_record(line.worst_erf), None, "high", 0.03)
            for ratio in line.pressure_ratios:
                yield Figure("pressure ratio", by_record(ratio), None, "low", 0.05)
            safe, maop = by_record(strength.safe), by_record(defects.maop)
            yield Figure("safe pressure", safe, MPA, "low", 0.03 * pressure, limit=maop)
            yield Figure(
                "burst pressure", by_record(strength.burst[line.basis.method]), MPA, "low", 0.04 * pressure
            )
            yield Figure("remaining wall", by_record(defects.wall - defects.depth), MM, "low", 0.02 * wall)

    def shown_units(self) -> dict[str, Unit]:
        shown = self.line.basis.shown
        rate = INCH_PER_YEAR if shown.system == "US" else MM_PER_YEAR
        return {"m": shown.distance, "mm": shown.size, "MPa": shown.pressure, "mm/year": rate}

    def to_json(self) -> dict[str, Any]:
        entry = self.to_json_by_column()
        return {key: each.listed() if isinstance(each, Records) else each for key, each in entry.items()}

    def to_json_by_column(self) -> dict[str, Any]:
        return export.entry(self.line)
