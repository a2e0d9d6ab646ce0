"""Repair rules: the user's own table, or the shipped example."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.questions import InputError, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.pipeline.schema import RULES
from xlcorrosion.studies.settings import refusal

EXAMPLE_NAME = "49 CFR 195.452(h)(4), 2015 text"
_QUARTER_INCH = 6.35


@dataclass(frozen=True)
class Rule:
    """A feature that meets every condition given is due `days` after its discovery.

    `depth` is a share of the wall, or for a dent of the diameter; `small`, in mm, replaces it below NPS 12.
    """

    feature: str
    days: float
    depth: float | None = None
    side: str | None = None
    when: str | None = None
    small: float | None = None
    name: str | None = None

    @property
    def title(self) -> str:
        """As a reason quotes it.

        >>> Rule("dent", 60, 0.03, "top").title
        'top dent over 3 %'
        """
        depth = None if self.depth is None else f"over {wording.level(self.depth)}"
        return self.name or " ".join(filter(None, [self.side, self.feature, depth, self.when]))


# From a secondary source. The law changes, so this is an example to check and edit.
EXAMPLE = (
    Rule("metal loss", 0, 0.8),
    Rule("metal loss", 0, when="burst below MAOP"),
    Rule("dent", 0, side="top", when="with metal loss"),
    Rule("dent", 0, 0.06, "top"),
    Rule("dent", 60, 0.03, "top", small=_QUARTER_INCH),
    Rule("dent", 60, side="bottom", when="with metal loss"),
    Rule("dent", 180, 0.02, "top", small=_QUARTER_INCH),
    Rule("dent", 180, 0.02, when="at a girth weld", small=_QUARTER_INCH),
    Rule("dent", 180, 0.02, when="at a seam", small=_QUARTER_INCH),
    Rule("dent", 180, 0.06, "bottom"),
    Rule("metal loss", 180, when="safe below MAOP"),
    Rule("metal loss", 180, 0.5, when="general"),
    Rule("metal loss", 180, 0.5, when="at a crossing"),
    Rule("metal loss", 180, 0.5, when="at a girth weld"),
    Rule("metal loss", 180, when="at a seam"),
)


def read_rules(inputs: Inputs) -> tuple[Rule, ...]:
    """Raises InputError."""
    choice, tables = (
        inputs.settings.text("repair_rules"),
        [each for each in inputs.tables if each.layout is RULES],
    )
    if choice == "table" and not tables:
        why = 'no table has the columns "Applies to" and "Repair within (days)"'
        raise InputError([refusal(inputs.settings, "repair_rules", why)])
    own = [_rule(table, at) for table in tables for at in range(len(table))] if choice != "none" else []
    return (*own, *(EXAMPLE if choice == "49 CFR 195" else ()))


def _rule(table: Table, at: int) -> Rule:
    days, depth, small = (float(table.numbers(key)[at]) for key in ("rule_days", "rule_depth", "rule_small"))
    feature, side, when, name = (
        table.texts(key)[at] for key in ("rule_for", "rule_side", "rule_when", "rule")
    )
    for key, wrong, why in (
        ("rule_for", not feature, "must be metal loss, dent, crack or gouge"),
        ("rule_days", not 0 <= days <= 36525, "must be a number of days, or 0 for at once"),
        ("rule_depth", depth < 0 or depth > 1, "must be from 0 to 100 %"),
        ("rule_small", small < 0, "must not be negative"),
        (
            "rule_when",
            feature != "metal loss" and "MAOP" in (when or ""),
            "names a pressure, which only metal loss has",
        ),
    ):
        if wrong:
            raise InputError(
                [refuse("impossible-rule", table.cell(key, at), f"{RULES.column(key).label} {why}")]
            )
    return Rule(
        feature or "",
        days,
        None if np.isnan(depth) else depth,
        side,
        when,
        None if np.isnan(small) else small,
        name,
    )
