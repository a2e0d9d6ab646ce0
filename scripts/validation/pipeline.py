"""Matching and growth between in-line inspections: on synthetic lines, and on a vendor's three runs."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np
from scipy.special import ndtri

import synthetic_line
from validation.tables import Row, table
from xlcorrosion import assess
from xlcorrosion.methods import pipe_growth, pipe_matching, pipe_surface, pipe_welds
from xlcorrosion.studies.pipeline.analysis.findings import PipelineFindings
from xlcorrosion.studies.pipeline.analysis.line import Line

_LINES = 10


def _percent(share: float, decimals: int = 1) -> str:
    return f"{100 * share:.{decimals}f} %"


def _synthetic(seed: int) -> tuple[float, float, bool, float]:
    line = synthetic_line.line(seed, backward=seed % 2 == 1)
    runs = line.earlier, line.later
    earlier, later = (
        pipe_surface.patches(run.start, run.length, run.clock, run.width, synthetic_line.DIAMETER)
        for run in runs
    )
    aligned = [each for each in pipe_welds.align(line.earlier.welds, line.later.welds) if each.holds]
    previous = pipe_matching.match(
        aligned, earlier, later, (np.zeros(len(earlier)), np.zeros(len(later)))
    ).previous
    right = (line.earlier.pit[previous] == line.later.pit)[previous >= 0]
    change = np.where(previous >= 0, line.later.depth - line.earlier.depth[previous], np.nan)
    joint = np.searchsorted(line.later.welds, later.centre)
    rates, fast = (
        pipe_growth.pool(change, change, joint, synthetic_line.YEARS, 0.078),
        line.fast[line.later.pit],
    )
    found = any(each.first <= np.median(joint[fast]) <= each.last for each in rates.stretches)
    true = len(np.intersect1d(line.earlier.pit, line.later.pit))
    return right.sum() / true, 1 - right.mean(), found, (rates.upper[~fast] > 0.015).mean()


def section() -> Iterator[str]:
    found, false, stretches, alarmed = zip(*map(_synthetic, range(_LINES)), strict=True)
    yield "## Pipeline runs"
    yield (
        f"On {_LINES} synthetic lines with drifting odometers, missed welds, new pipe and a turned clock, "
        f"half of them run backward, at least {_percent(min(found))} of the true pairs were found and at "
        f"most {_percent(max(false))} were false. A stretch that corrodes six times as fast was found in "
        f"{sum(stretches)}; at most {_percent(max(alarmed))} of the other pits got a bound over three times "
        "their mean."
    )


def _line(path: Path, **settings: str) -> Line:
    (section,) = assess(path, date(2026, 12, 21), settings).sections
    assert isinstance(section.findings, PipelineFindings)
    return section.findings.line


def _matching(line: Line) -> Row:
    overlay = line.overlays[0]
    assert overlay.matching
    assert line.basis.inspected
    found = overlay.matching
    return (
        f"{overlay.run.day.year} to {line.basis.inspected.year}",
        _percent(found.alignment.share),
        _percent(found.count / overlay.compared),
        _percent(found.decoys),
    )


def on_field_data(folder: Path) -> Iterator[str]:
    path = folder / "ili_three_runs.xlsx"
    then, now = _line(path, Run="2015", Diameter="24 in"), _line(path)
    earlier, later = then.growth.measured, now.growth.measured
    assert earlier
    assert later
    # Each defect of 2022 that was pooled in both intervals, with its place among those of 2015.
    place = np.full(len(then.run.listing) + 1, -1)
    place[then.defects.index] = np.arange(len(then.defects))
    before = place[later.overlay.previous[now.defects.index]]
    kept = (before >= 0) & np.isfinite(later.change) & np.isfinite(earlier.change[before])
    at, years, grown = before[kept], later.overlay.run.years, later.change[kept]
    mean, sd = (each[at] / then.defects.wall[at] * years for each in (earlier.speeds.mean, earlier.speeds.sd))
    own = earlier.change[at] / earlier.overlay.run.years * years
    pooled, alone, still = (100 * np.sqrt(np.mean((grown - each) ** 2)) for each in (mean, own, 0))
    covered = np.mean(grown <= mean + ndtri(0.95) * np.hypot(sd, earlier.error[at]))
    yield "### Three runs of one pipeline"
    yield (
        f"`ili_three_runs.xlsx` needs no settings: the {len(now.defects):,} defects of 2022 are assessed, "
        "and the earlier runs matched. Decoys are matches with the clock turned by 3, 6 and 9 hours, over "
        "the true number."
    )
    yield table(("Runs", "Welds paired", "Earlier defects matched", "Decoys"), map(_matching, (then, now)))
    yield (
        f"Predicting the 2022 depths from the two earlier runs, for the {kept.sum()} unrepaired, unrecoated "
        f"defects found in all three, the RMS error is {pooled:.1f} % of the wall; by each pit's own rate "
        f"it is {alone:.1f}, and with no growth {still:.1f}. The 95 % bound on the next reading, which "
        f"includes the tools' error, covers {_percent(float(covered))}. This is one line, with no digs to "
        "confirm it."
    )
