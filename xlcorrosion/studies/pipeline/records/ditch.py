"""What came back from digs: the depths that were measured, and the features that were repaired."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlcorrosion.methods import pipe_matching
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_surface import Patches
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.table import Table
from xlcorrosion.studies.pipeline.records import features, positions
from xlcorrosion.studies.pipeline.records.defects import Account
from xlcorrosion.studies.pipeline.records.features import Sort
from xlcorrosion.studies.pipeline.records.listing import Indices, Listing, Part
from xlcorrosion.studies.pipeline.records.lists import ONE_RUN_DAYS, is_dig_record
from xlcorrosion.studies.pipeline.records.runs import Run


@dataclass(frozen=True)
class Ditch:
    """The `defects` that were measured, with each one's depth as a share of the wall and its length.

    `strays` are the measurements at which the list has no defect.
    """

    defects: Indices
    ratio: Floats
    length: Floats
    strays: list[Place]


def read_ditch(tables: Sequence[Table], run: Run, account: Account) -> tuple[Ditch, Account]:
    """Also the account, with what the ditch showed: a repair, or a depth that takes the tolerance's place.

    Raises InputError.
    """
    listing, defects, covered = run.listing, account.defects, account.covered.copy()
    ratio, length = (
        _ratios(listing, defects.index, defects.wall),
        listing.numbers("field_size")[defects.index],
    )
    # A crew also reports on dents and cracks, which come after the defects here.
    others = np.flatnonzero((account.kinds.sorts == Sort.ANOMALY) & np.isfinite(listing.numbers("distance")))
    features_at = np.append(defects.index, others)
    strays: list[Place] = []
    for table in tables:
        if not is_dig_record(table, tables) or _is_older(table, run):
            continue
        own = Listing([Part(table, np.arange(len(table)))])
        marked = features.marked_repaired(own.texts("repaired"))
        measured = np.isfinite(np.fmax(own.numbers("field_share"), own.numbers("field_length")))
        rows = np.flatnonzero((measured | marked) & np.isfinite(own.numbers("distance")))
        sides = np.zeros(len(rows)), np.zeros(len(features_at))
        row = np.append(rows, -1)[
            pipe_matching.assign(_spots(own, rows), _spots(listing, features_at), sides)
        ]
        covered[features_at[row >= 0]] |= marked[row[row >= 0]]
        at = np.flatnonzero(row[: len(defects)] >= 0)
        ratio[at] = np.fmax(ratio[at], _ratios(own, row[at], defects.wall[at]))
        length[at] = own.numbers("field_size")[row[at]]
        strays += map(own.place, np.setdiff1d(np.flatnonzero(measured & ~marked), row).tolist())
    at = np.flatnonzero(np.isfinite(ratio))
    allowance = np.where(np.isfinite(ratio), np.maximum(ratio - defects.ratio, 0), defects.allowance)
    defects = replace(defects, repaired=covered[defects.index], allowance=allowance)
    return Ditch(at, ratio[at], length[at], strays), replace(account, defects=defects, covered=covered)


def _spots(listing: Listing, rows: Indices) -> Patches:
    none = np.zeros(len(rows))
    return Patches(listing.numbers("distance")[rows], none, positions.clocks(listing)[rows], none)


def _is_older(table: Table, run: Run) -> bool:
    """Whether it stands in the file of an earlier run, whose distances are another odometer's."""
    file = table.place.file
    others = [each for each in run.others if each.file == file and each.day and run.day]
    return all(each.file != file for each in run.chosen) and any(
        each.day and run.day and (run.day - each.day).days > ONE_RUN_DAYS for each in others
    )


def _ratios(listing: Listing, rows: Indices, wall: Floats) -> Floats:
    found = np.fmax(listing.numbers("field_share")[rows], listing.numbers("field_length")[rows] / wall)
    for key in ("field_share", "field_length"):
        wrong = dict.fromkeys(rows[(found < 0) | (found > 1)].tolist(), "it must be from 0 to the whole wall")
        for at, why in (listing.problems(key) | wrong).items() if listing.column(key) else ():
            raise InputError.at(listing.place(at, key), f"Field depth: {why}", code="unreadable-row")
    return found
