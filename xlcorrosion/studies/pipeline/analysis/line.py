"""Everything that is worked out for a line, and one defect's share of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.special import ndtr

from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.pipeline.analysis.chances import Chances, find_chances
from xlcorrosion.studies.pipeline.analysis.schedule import (
    CRITERIA,
    Growth,
    Outlook,
    find_growth,
    find_outlook,
)
from xlcorrosion.studies.pipeline.analysis.strength import (
    Comparison,
    Overpressure,
    Strength,
    compare,
    find_overpressure,
    find_strength,
)
from xlcorrosion.studies.pipeline.records.basis import Basis, read_basis
from xlcorrosion.studies.pipeline.records.defects import Account, Defects, account_for
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.runs import Run, choose_run


@dataclass(frozen=True)
class Entry:
    """One defect as a table shows it, with None for what it lacks."""

    row: str
    distance: float
    joint: str | None
    clock: str | None
    surface: str | None
    ratio: float | None
    length: float
    safe: float | None
    erf: float | None
    beta: float | None
    pof: float | None
    leak: float | None
    converged: bool
    exceeded: bool
    criterion: str
    due: date | None
    sensitivities: dict[str, float]


@dataclass(frozen=True)
class Line:
    run: Run
    basis: Basis
    account: Account
    strength: Strength
    chances: Chances
    growth: Growth
    outlook: Outlook | None
    overpressure: Overpressure | None
    comparisons: list[Comparison]

    @property
    def defects(self) -> Defects:
        return self.account.defects

    @property
    def failing(self) -> Indices:
        """The unrepaired defects that are past a limit as measured, the worst first."""
        return self.growth.order[self.growth.exceeded[self.growth.order]]

    @property
    def repaired(self) -> Indices:
        """Those that would be past a limit first, and then the deepest."""
        rows = np.flatnonzero(self.defects.repaired)
        return rows[np.lexsort((-self.defects.ratio[rows], ~self.growth.exceeded[rows]))]

    @property
    def unranked(self) -> Flags:
        """The unrepaired defects that have a burst pressure but no probability."""
        return np.isnan(self.chances.beta) & np.isfinite(self.strength.erf) & ~self.defects.repaired

    def greatest(self, values: Floats) -> Entry | None:
        """The unrepaired defect with the greatest of these values."""
        rows = self.growth.order[np.isfinite(values[self.growth.order])]
        return self.entry(rows[values[rows].argmax()]) if rows.size else None

    def row(self, index: int) -> str:
        """A row of the Listing, with its sheet where there are several."""
        listing = self.run.listing
        sheet = listing.sheets[index] if len(listing.parts) > 1 else None
        return f"{listing.rows[index]} of {sheet}" if sheet else str(listing.rows[index])

    def rows(self, indices: Sequence[int]) -> str:
        """The first few of some rows, and a count of the rest."""
        more = f" and {len(indices) - 5:,} more" if len(indices) > 5 else ""
        return f"row{'s' * (len(indices) > 1)} {', '.join(map(self.row, indices[:5]))}{more}"

    def entry(self, at: int) -> Entry:
        defects, chances = self.defects, self.chances

        def value(values: Floats) -> float | None:
            return float(values[at]) if math.isfinite(values[at]) else None

        hours, beta = value(defects.clock), value(chances.beta)
        hour, minute = divmod(round(60 * (hours or 0)), 60)
        return Entry(
            row=self.row(defects.index[at]),
            distance=float(defects.distance[at]),
            joint=defects.joint[at],
            clock=None if hours is None else f"{hour or 12}:{minute:02}",
            surface=defects.surface[at],
            ratio=value(defects.ratio),
            length=float(defects.length[at]),
            safe=value(self.strength.safe),
            erf=value(self.strength.erf),
            beta=beta,
            pof=None if beta is None else float(ndtr(-beta)),
            leak=value(chances.leak),
            converged=not chances.failed[at],
            exceeded=bool(self.growth.exceeded[at]),
            criterion=CRITERIA[self.growth.criterion[at]],
            due=self.growth.due(at),
            sensitivities={name: float(each[at]) for name, each in chances.sensitivities.items()},
        )


def analyse(inputs: Inputs) -> Line:
    """Raises InputError."""
    run = choose_run(inputs)
    basis = read_basis(inputs, run)
    account = account_for(run.listing, inputs.settings, basis)
    defects = account.defects
    strength = find_strength(defects, basis.method)
    chances = find_chances(defects, basis, np.arange(len(defects)), defects.ratio)
    growth = find_growth(defects, basis, strength, chances)
    return Line(
        run,
        basis,
        account,
        strength,
        chances,
        growth,
        find_outlook(defects, basis, growth, chances),
        find_overpressure(account, basis.method),
        compare(run.listing, defects, strength, basis),
    )
