"""Settings that are missing, rows that could not be read, and repairs and walls to confirm."""

import re
from collections.abc import Iterator

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.model.remedies import REVIEW, give
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.records.listing import Indices
from xlcorrosion.studies.pipeline.records.properties import carry
from xlcorrosion.studies.pipeline.records.repairs import LONGEST
from xlcorrosion.studies.pipeline.schema import LAYOUT
from xlcorrosion.studies.pipeline.work import depth_text

_SAYS_REPAIRED = re.compile(r"\b(?:repaired|reparad[oa])\b", re.IGNORECASE)
_DEPTHS_APART = 0.03  # Of the wall.
_X70 = 486.0  # MPa, rounded up.
_EXAMPLES = {"Diameter": "610 mm", "Nominal wall": "9.5 mm", "Grade": "X60", "MAOP": "7 MPa"}
_MARK_REPAIRED = (
    'if it is repaired, put Yes in a "Repaired" column, or record it under Decisions in the site workbook'
)


def about(
    line: Line, rows: Indices | list[int], code: str, message: str, remedy: str, withholds: bool = True
) -> Iterator[Question]:
    """One question about some rows of the Listing, if any. The message names them at its last `{}`."""
    if len(rows):
        rows, listing = list(map(int, rows)), line.run.listing
        text = line.rows(rows).join(message.rsplit("{}", 1))
        place = listing.place(rows[0]) if listing.files[0] != listing.files[-1] else None
        evidence = repr(
            [
                each[rows].tolist()
                for each in (line.survey.distance, line.account.ratio, line.survey.patches.half_length)
            ]
        )
        yield (
            withhold(code, place, text, remedy, evidence=evidence)
            if withholds
            else inform(code, place, text, remedy)
        )


def missing(line: Line) -> Iterator[Question]:
    account = line.account
    for wanted in account.missing if len(line.defects) else ():
        label = wanted.partition(" or ")[0]
        message = f'the defects cannot be judged without "{wanted}"'
        yield withhold("missing-setting", None, message, give(label, _EXAMPLES[label]), label)
    if rows := [at for at in account.unreadable if at not in line.damage.index[line.damage.rule >= 0]]:
        first = account.unreadable[rows[0]]
        count = wording.counted(len(rows), "row")
        why = "the first: " * (len(rows) > 1) + first.message.rstrip(".")
        message = f"{count} that may be metal loss could not be assessed; {why}"
        evidence = " ".join(account.unreadable[at].mark for at in rows)
        remedy = first.remedy or "correct the rows that the report lists as unreadable"
        yield withhold("unreadable-rows", first.place, message, remedy, evidence=evidence)


def find(line: Line) -> Iterator[Question]:
    account, defects, basis = line.account, line.defects, line.basis
    if account.unsized:
        name = account.kinds.names[account.unsized[0]][:60]
        message = f'"{name}" may be a defect and has no depth ({{}})'
        remedy = 'give its depth, or list its name in the setting "Other features"'
        yield from about(line, account.unsized, "unsized-feature", message, remedy)
    yield from _depths(line)
    yield from _walls(line)
    yield from _chances(line)
    if len(line.rateless) and not account.missing:
        at = line.rateless[defects.ratio[line.rateless].argmax()]
        message = (
            f"there is no rate of corrosion, so no date for the {depth_text(defects.ratio[at])} % defect at "
            f"{basis.shown.at(defects.distance[at])}" + " or the others" * (len(line.rateless) > 1)
        )
        remedy = give("Corrosion rate", "0.1 mm/year") + ', or "In service", or add an earlier run'
        yield withhold("no-rate", None, message, remedy, "Corrosion rate")
    if not basis.inspected and (line.digs or len(line.rateless)):
        message = "the run has no date, so nothing can come due"
        yield withhold(
            "no-inspection-date", None, message, give("Inspection date", "2026-06-01"), "Inspection date"
        )
    yield from account.properties.questions
    yield from _repairs(line)
    if basis.method == "b31g_mod" and (defects.smys > _X70).any():
        message = "Modified B31G is stated for grades up to X70, and may overrate this stronger pipe"
        yield inform("grade-above-x70", None, message, 'check it with "Method" set to dnv')
    texts = line.run.listing.texts("clock")
    lost = [at for at in defects.index[np.isnan(defects.clock)].tolist() if texts[at]]
    message = (
        "the clock position could not be read on {}, so they are taken to be in line with their neighbours"
    )
    yield from about(line, lost, "unreadable-clock", message, "write it as 6:30", False)


def _depths(line: Line) -> Iterator[Question]:
    account, defects = line.account, line.defects
    apart = line.run.listing.numbers("depth_length")[defects.index] / defects.wall - defects.ratio
    deeper = (apart > _DEPTHS_APART) & ~defects.repaired
    remedy = "correct whichever depth is wrong, or the wall"
    message = "the depth as a length is more than the percentage that was used ({})"
    yield from about(line, defects.index[deeper], "depths-disagree", message, remedy)
    message = "the two depth columns disagree on {}, and the percentage was used"
    yield from about(
        line, defects.index[(abs(apart) > _DEPTHS_APART) & ~deeper], "depths-disagree", message, remedy, False
    )
    capped = sorted(
        at for at in account.bounded if account.kinds.is_loss[at] and at not in account.unreadable
    )
    message = "a depth given only as less than some figure was taken at that figure ({})"
    yield from about(line, capped, "bounded-depth", message, "", False)


def _walls(line: Line) -> Iterator[Question]:
    """In a column filled on most defects a blank is a gap, and the next value is as likely as the last."""
    defects, listing, is_loss = line.defects, line.run.listing, line.account.kinds.is_loss
    order = np.argsort(line.survey.distance, kind="stable")
    for key, used, sign in (("pipe_wall", defects.wall, 1), ("maop", defects.maop, -1)):
        given = listing.numbers(key)
        blank = np.isnan(given[defects.index])
        if not 0 < blank.sum() < len(defects) / 2:
            continue
        known = np.flatnonzero(~np.isnan(given[order]))
        after = np.searchsorted(known, np.argsort(order)[defects.index]).clip(max=len(known) - 1)
        last, following = order[known[(after - 1).clip(min=0)]], order[known[after]]
        # A value on a weld or fitting holds for the pipe that follows it.
        carried = blank & is_loss[last] & (used == given[last])
        flattered = carried & (sign * (used - given[following]) > 0.01 * used) & ~defects.repaired
        message = f"{LAYOUT.column(key).label} is blank where it changes ({{}})"
        yield from about(line, defects.index[flattered], "blank-at-change", message, "fill in the blanks")
    wall = listing.numbers("pipe_wall")
    of_joint = carry(np.where(is_loss, np.nan, wall), line.survey.distance)[defects.index]
    thick = defects.index[np.isnan(wall[defects.index]) & (defects.wall > 1.01 * of_joint)]
    message = (
        "a wall carried down from another defect is thicker than that of the weld or fitting before it ({})"
    )
    yield from about(line, thick, "carried-wall", message, "fill in the blanks", False)


def _chances(line: Line) -> Iterator[Question]:
    if line.basis.trial and not line.basis.allowed:
        return
    index, failed, needed = line.defects.index, line.chances.failed, bool(line.basis.allowed)
    message = "FORM did not converge for {}, so there is no probability of burst"
    yield from about(line, index[failed], "no-probability", message, REVIEW, needed)
    message = "the model error by depth holds to 70 % of the wall, so there is no probability for {}"
    remedy = 'set "Model error basis" to tests'
    yield from about(line, index[line.unranked & ~failed], "no-probability", message, remedy, needed)


def _repairs(line: Line) -> Iterator[Question]:
    defects, comments = line.defects, line.account.kinds.comments
    bare = defects.index[~defects.repaired & ~defects.partly_covered].tolist()
    for code, rows, message, remedy in (
        (
            "unpaired-repair",
            line.account.repairs.unpaired,
            "nothing is taken as repaired by the sleeve or wrap on {}",
            f"give it a start and an end within {LONGEST:g} m, or a length",
        ),
        (
            "confirm-repair",
            defects.index[defects.repaired & line.schedule.exceeded],
            "past a limit but taken as repaired, so confirm the repair: {}",
            "",
        ),
        (
            "partly-repaired",
            defects.index[defects.partly_covered & ~defects.repaired],
            "only partly under a sleeve or wrap, and so taken as unrepaired: {}",
            _MARK_REPAIRED,
        ),
        (
            "said-repaired",
            [at for at in bare if comments[at] and _SAYS_REPAIRED.search(comments[at] or "")],
            "under no sleeve or wrap, and so taken as unrepaired despite the comment: {}",
            _MARK_REPAIRED,
        ),
    ):
        yield from about(line, rows, code, message, remedy, False)
