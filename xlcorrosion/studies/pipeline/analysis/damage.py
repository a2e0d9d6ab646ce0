"""Dents, cracks and gouges, the metal loss in them, and the repair rules that features meet."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import pipe_surface
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.records.defects import Account, Defects
from xlcorrosion.studies.pipeline.records.features import Sort
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.rules import Rule
from xlcorrosion.studies.pipeline.records.survey import Survey

_NPS_12 = 320.0  # mm
_AT_WELD = 0.05  # Metres.
_BESIDE, _UNSIZED = (
    (0.05, 0.25),
    (0.3, 1.0),
)  # Margins along and around: of a feature, and of one with no size.


@dataclass(frozen=True)
class Damage:
    """`index` are rows of the Listing. `depth` is a share of the wall, or for a dent of the diameter.

    `losses` are the defects that overlap each, and `rule` the most urgent that it meets, or −1.
    """

    index: Indices
    kind: list[str]
    depth: Floats
    losses: list[list[int]]
    with_loss: Flags
    repaired: Flags
    rule: Indices

    def __len__(self) -> int:
        return len(self.index)

    @property
    def ranked(self) -> Indices:
        """The gravest first."""
        is_dent = np.array(self.kind) == "dent"
        return np.lexsort(
            (-np.nan_to_num(self.depth), ~self.with_loss, is_dent, self.rule < 0, self.repaired)
        )


def find_damage(account: Account, defects: Defects, survey: Survey, rules: tuple[Rule, ...]) -> Damage:
    kinds, listing, diameter = account.kinds, survey.listing, account.properties.values["diameter"]
    dent = np.fmax(listing.numbers("dent_share"), listing.numbers("dent_length") / diameter)
    named = np.isin(kinds.sorts, (Sort.ANOMALY, Sort.MIXED))
    flags = [
        named & kinds.named("crack"),
        named & kinds.named("gouge"),
        (named & kinds.named("shape")) | (dent > 0),
    ]
    rows = np.flatnonzero(np.any(flags, axis=0) & np.isfinite(survey.patches.centre))
    kind = np.select(flags, ["crack", "gouge", "dent"], "")[rows]
    # A dent's figure in the column of depths is of the diameter, unless the row is metal loss too.
    listed = np.fmax(listing.numbers("depth_share"), listing.numbers("depth_length") / diameter)
    dent = np.where(np.isnan(dent) & ~kinds.is_loss, listed, dent)
    depth = np.where(kind == "dent", dent[rows], account.ratio[rows])
    unsized = np.isnan(listing.numbers("length")[rows])
    reach = survey.patches.take(rows).grown(
        *(np.where(unsized, *pair) for pair in zip(_UNSIZED, _BESIDE, strict=True))
    )
    losses: list[list[int]] = [[] for _ in rows]
    if len(rows):
        for one, other in zip(
            *(each.tolist() for each in pipe_surface.touching(reach, defects.patches)), strict=True
        ):
            losses[one].append(other)
    with_loss = np.array([bool(each) for each in losses], dtype=bool) | kinds.is_loss[rows]
    if len(rows) and (said := kinds.remarked("metal_loss")).any():
        with_loss |= said[rows]
    repaired = account.covered[rows]
    facts = {"with metal loss": lambda: with_loss}
    rule = _met(rules, kind, depth, rows, account, survey, facts)
    return Damage(rows, kind.tolist(), depth, losses, with_loss, repaired, np.where(repaired, -1, rule))


def rules_met(
    rules: tuple[Rule, ...], account: Account, defects: Defects, survey: Survey, erf: Floats, burst: Floats
) -> Indices:
    """The most urgent rule that each defect meets, or −1. `erf` and `burst` allow for its group."""
    facts = {
        "with metal loss": lambda: np.ones(len(defects), dtype=bool),
        "burst below MAOP": lambda: burst < defects.maop,
        "safe below MAOP": lambda: erf > 1,
    }
    rule = _met(
        rules, np.full(len(defects), "metal loss"), defects.judged, defects.index, account, survey, facts
    )
    return np.where(defects.repaired, -1, rule)


def _met(
    rules: tuple[Rule, ...],
    kind: np.ndarray[tuple[int, ...], np.dtype[np.str_]],
    depth: Floats,
    rows: Indices,
    account: Account,
    survey: Survey,
    facts: dict[str, Callable[[], Flags]],
) -> Indices:
    """With no clock position, a feature is taken to be both on top and at the bottom."""
    found = np.full(len(rows), -1)
    kinds, patches = survey.kinds, survey.patches.take(rows)
    diameter, wall = (account.properties.values[key][rows] for key in ("diameter", "pipe_wall"))

    def said(group: str) -> Flags:
        return np.asarray((kinds.named(group) | kinds.remarked(group))[rows])

    def at_girth_weld() -> Flags:
        before, after = (
            np.searchsorted(survey.welds, each) for each in (patches.start - _AT_WELD, patches.end + _AT_WELD)
        )
        return np.asarray(said("at_girth") | (after > before))

    def general() -> Flags:
        """By the Pipeline Operators Forum's classes: both sizes at least three walls, and 30 mm."""
        least = np.fmin(survey.listing.numbers("length"), survey.listing.numbers("width"))[rows]
        return np.asarray(least >= 3 * np.fmax(wall, 10))

    facts = facts | {
        "at a girth weld": at_girth_weld,
        "at a seam": lambda: said("at_seam"),
        "at a crossing": lambda: said("at_crossing"),
        "general": general,
    }
    from_top = abs(pipe_surface.turn(patches.clock))
    for number, rule in sorted(enumerate(rules), key=lambda each: (each[1].days, each[0]), reverse=True):
        met = kind == rule.feature
        if not met.any():
            continue
        if rule.depth is not None:
            small = rule.small / (diameter if rule.feature == "dent" else wall) if rule.small else rule.depth
            met &= depth > np.where(diameter < _NPS_12, small, rule.depth) + 1e-9
        if rule.side:
            met &= ~(from_top > 4) if rule.side == "top" else ~(from_top < 4)
        found[met & facts[rule.when]() if rule.when else met] = number
    return found
