"""What the earlier runs, and the digs, say against the latest run."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.model.remedies import REVIEW
from xlcorrosion.studies.pipeline.analysis.digs import horizon_years
from xlcorrosion.studies.pipeline.analysis.growth import STATED
from xlcorrosion.studies.pipeline.analysis.history import Overlay
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.strength import allowable_ratio
from xlcorrosion.studies.pipeline.records.basis import DEEPEST
from xlcorrosion.studies.pipeline.records.lists import titles
from xlcorrosion.studies.pipeline.records.runs import follows
from xlcorrosion.studies.pipeline.work import depth_text

_CROWDED = 0.5  # Decoy matches, as a share of the true ones.
_CLEARLY = 1.1  # Times the stated rate.
_GONE = (
    "ask the vendor to look there again; if it was repaired or cut out, record that under Decisions in the "
    "site workbook, with its distance in the earlier run as the Item"
)
_SECTIONS = (
    'have that pipe inspected; if it is another section of this run, name both in the setting "Run", '
    "and if it is out of service, name the latest alone"
)


def find(line: Line) -> Iterator[Question]:
    run = line.run
    for each in line.overlays:
        yield from _gone(line, each)
    for each in line.overlays:
        yield from _unseen(line, each)
    yield from _stated_rate(line)
    yield from _ditch(line)
    yield from run.questions
    compared = [one for each in line.overlays for one in each.run.lists]
    if others := [each for each in run.others if each not in compared]:
        yield inform(
            "run-not-assessed",
            None,
            f"the assessment covers {run.title}, as {run.why}. Not assessed: {titles(others)}",
        )
    for each in line.overlays:
        if not each.matching:
            message = f"growth was not measured between {each.run.title} and {run.title}, as {each.failure}"
            remedy = "list every girth weld in both runs, and check that they are of one line"
            yield inform("runs-not-aligned", None, message, remedy, each.run.title)
    if (
        (measured := line.growth.measured)
        and (matching := measured.overlay.matching)
        and matching.decoys > _CROWDED
    ):
        message = (
            f"defects are so crowded that chance gives {100 * matching.decoys:.0f} % as many matches with "
            f"{measured.overlay.run.title}, so only their pooled growth can be trusted"
        )
        yield inform("matches-doubtful", None, message)


def _gone(line: Line, overlay: Overlay) -> Iterator[Question]:
    if len(rows := overlay.gone.tolist()):
        then, first = overlay.survey, rows[0]
        more = f", and likewise {then.listing.named(rows[1:])}" if rows[1:] else ""
        left = overlay.left[0]
        state = (
            f"is only {depth_text(left)} % deep in the latest run, and not"
            if left > 0
            else "is neither found in the latest run nor"
        )
        message = (
            f"a {depth_text(then.ratio[first])} % defect at {line.basis.shown.at(then.distance[first])} in "
            f"{overlay.run.title} {state} repaired{more}"
        )
        evidence = repr((then.distance[rows].tolist(), then.ratio[rows].tolist()))
        yield withhold("deep-defect-gone", then.listing.place(first), message, _GONE, evidence=evidence)


def _unseen(line: Line, overlay: Overlay) -> Iterator[Question]:
    """Metal loss beyond the ends of the latest run matters if it could need a dig within the horizon."""
    rows, then, defects = overlay.unseen, overlay.survey, line.defects
    apart = not overlay.matching and all(
        follows(*sorted((then.reach, each.part.reach))) for each in line.run.chosen
    )
    if apart:
        rows = np.flatnonzero(then.kinds.is_loss & ~then.repaired & np.isfinite(then.distance))
    if not len(rows):
        return
    matters = True
    if len(defects) and not apart:
        # The pipe there is taken to be the weakest that is known.
        pipe = defects.take(
            np.full(len(rows), np.nan_to_num(defects.wall * defects.smys / defects.maop).argmin())
        )
        limit = np.fmin(
            allowable_ratio(replace(pipe, length=2000 * then.patches.half_length[rows]), line.basis), DEEPEST
        )
        age = line.basis.age and max(line.basis.age - overlay.run.years, 1)
        rate = np.full(len(rows), np.quantile(line.growth.rate / defects.wall, 0.9))
        rate = (
            np.fmax(rate, then.ratio[rows] / (age / 2))
            if age and not np.isfinite(defects.rate).all()
            else rate
        )
        grown = then.ratio[rows] + pipe.allowance + rate * (overlay.run.years + horizon_years(line.basis))
        matters = not (grown < limit).all()
    shown, first = line.basis.shown, int(rows[np.nan_to_num(then.ratio[rows]).argmax()])
    message = (
        f"the latest run does not cover {wording.counted(len(rows), 'defect')} of {overlay.run.title}, from "
        f"{shown.along(then.distance[rows].min())} to {shown.at(then.distance[rows].max())}; "
        f"the deepest was {depth_text(then.ratio[first])} %"
    )
    if matters and "run" not in line.account.properties.settings:
        yield withhold("not-covered-by-run", then.listing.place(first), message, _SECTIONS)
    else:
        yield inform("not-covered-by-run", then.listing.place(first), message)


def _stated_rate(line: Line) -> Iterator[Question]:
    measured, defects, shown = line.growth.measured, line.defects, line.basis.shown
    if not measured:
        return
    rows = np.flatnonzero(
        (line.growth.source == STATED) & ~defects.repaired & (measured.proven > _CLEARLY * defects.rate)
    )
    if len(rows):
        at = int(rows[measured.proven[rows].argmax()])
        where = "along the line" if len(rows) > len(defects) / 2 else f"at {shown.at(defects.distance[at])}"
        rate = (
            np.median(measured.speeds.mean[rows])
            if len(rows) > len(defects) / 2
            else measured.speeds.mean[at]
        )
        message = (
            f"the stated corrosion rate of {shown.rate(defects.rate[at])} was used, but the runs show "
            f"{shown.rate(float(rate))} {where}"
        )
        remedy = f'clear "Corrosion rate" to use the measured rates, or raise it; {REVIEW}'
        yield withhold("rate-exceeded", None, message, remedy, "Corrosion rate")


def _ditch(line: Line) -> Iterator[Question]:
    ditch, defects = line.ditch, line.defects
    if ditch.strays:
        strays = wording.counted(len(ditch.strays), "field measurement")
        message = f"the list has no defect within 0.15 m and half an hour of {strays}"
        remedy = "give the Distance and Clock that the dig sheet prints, or add the defect to the list"
        yield withhold("field-unmatched", ditch.strays[0], message, remedy, evidence=repr(ditch.strays))
    under = ditch.ratio - defects.ratio[ditch.defects]
    undug = np.delete(defects.allowance, ditch.defects)
    if len(under) and len(undug):
        sd, count = line.basis.depth_sd_share, len(under)
        margin = float(stdtrit(count - 1, 0.975) * under.std(ddof=1)) if count > 2 else 2 * sd
        if under.mean() - margin / np.sqrt(count) > undug.min() + 0.02 or under.max() > undug.min() + 3 * sd:
            message = (
                f"the depth in the ditch is more than the tool's, by {100 * under.mean():.0f} % of the wall "
                f"on average and {100 * under.max():.0f} % at most, so others may be deeper than listed"
            )
            yield withhold("tool-under-reads", None, message, f'set "Depth tolerance" to cover it; {REVIEW}')
