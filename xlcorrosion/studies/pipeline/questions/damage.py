"""Features that the equations for corrosion do not cover."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlcorrosion.methods import burst
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.questions.inputs import about
from xlcorrosion.studies.pipeline.records.basis import DEEPEST
from xlcorrosion.studies.pipeline.records.features import Sort
from xlcorrosion.studies.pipeline.records.listing import Indices

_DEEP_DENT = 0.06  # Of the diameter.
_ASSESS = "have it assessed, and record it as reviewed or repaired under Decisions in the site workbook"
_BY_RULE = f'set "Repair rules", or {_ASSESS}'


def find(line: Line) -> Iterator[Question]:
    """What meets a repair rule is a job, and needs no question."""
    damage, account, defects, kinds = line.damage, line.account, line.defects, line.account.kinds
    kind, unsettled = np.array(damage.kind, dtype=str), ~damage.repaired & (damage.rule < 0)
    dent = unsettled & (kind == "dent")
    for code, flags, message, remedy in (
        (
            "dent-with-loss",
            dent & damage.with_loss,
            "metal loss lies in a dent, where its burst pressure does not hold ({})",
            _BY_RULE,
        ),
        (
            "deep-dent",
            dent & ~damage.with_loss & (damage.depth > _DEEP_DENT),
            "a dent is deeper than 6 % of the diameter ({})",
            _BY_RULE,
        ),
        ("crack", unsettled & (kind == "crack"), "a crack cannot be assessed as corrosion ({})", _ASSESS),
        ("gouge", unsettled & (kind == "gouge"), "a gouge cannot be assessed as corrosion ({})", _ASSESS),
    ):
        yield from about(line, damage.index[flags], code, message, remedy)
    unrepaired = ~account.covered
    unrepaired[defects.index] = ~defects.repaired
    unlisted = unrepaired.copy()
    unlisted[damage.index] = False
    said = np.flatnonzero(kinds.remarked("damage") & kinds.is_loss & unlisted)
    yield from about(
        line, said, "damage-in-comment", "a comment puts a dent, gouge or crack with metal loss ({})", _ASSESS
    )
    said = np.flatnonzero((kinds.remarked("crack") | kinds.remarked("gouge")) & ~kinds.is_loss & unlisted)
    yield from about(line, said, "damage-in-comment", "a comment reports a crack or gouge ({})", _ASSESS)
    leaks = (
        (kinds.remarked("leak") | kinds.named("leak"))
        & ~kinds.remarked("instrument")
        & ~kinds.named("instrument")
    )
    leaks[account.unsized] = False
    yield from about(
        line,
        np.flatnonzero(leaks & unrepaired),
        "leak-reported",
        "the list reports a leak or hole ({})",
        _ASSESS,
    )
    others = np.setdiff1d(np.array(account.sized, dtype=np.intp), damage.index)
    weak = _weak(line, others[unrepaired[others]])
    yield from about(
        line,
        weak,
        "other-feature-deep",
        "another kind of feature would be past a limit if it were metal loss ({})",
        _ASSESS,
    )
    rest = np.setdiff1d(np.flatnonzero((kinds.sorts == Sort.ANOMALY) & unrepaired), [*damage.index, *weak])
    names = Counter(kinds.names[at][:40] for at in rest.tolist()).most_common(4)
    message = (
        f"not metal loss, and not covered by this verdict: {wording.listed(name for name, _ in names)} ({{}})"
    )
    yield from about(line, rest, "not-covered", message, "", False)


def _weak(line: Line, rows: Indices) -> list[int]:
    """A mill flaw is not known to be stronger than metal loss of its size."""
    method, values = line.basis.method, line.account.properties.values
    keys = (
        "diameter",
        "pipe_wall",
        "smts" if method in burst.USES_TENSILE else "smys",
        "maop",
        "design_factor",
    )
    diameter, wall, strength, maop, factor = (values[key][rows] for key in keys)
    with np.errstate(all="ignore"):
        length = line.run.listing.numbers("length")[rows]
        deepest = burst.allowable_depth(method, diameter, wall, length, strength, maop, factor) / wall
    return list(rows[line.account.ratio[rows] > np.fmin(deepest, DEEPEST) + 1e-9].tolist())
