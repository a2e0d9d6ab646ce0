"""The study's entry in the JSON report."""

import math
from datetime import date
from typing import Any

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.base import Records
from xlcorrosion.studies.pipeline import work
from xlcorrosion.studies.pipeline.analysis.digs import Dig
from xlcorrosion.studies.pipeline.analysis.growth import SOURCES, Measured
from xlcorrosion.studies.pipeline.analysis.history import Overlay
from xlcorrosion.studies.pipeline.analysis.limits import CRITERIA, MOST_LISTED
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.schedule import due_after
from xlcorrosion.studies.pipeline.analysis.strength import Comparison
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices


def entry(line: Line) -> dict[str, Any]:
    run, account, over, basis = line.run, line.account, line.overpressure, line.basis
    return {
        "method": "dnv_a" if basis.safety_class else basis.method,
        "interaction": basis.interaction,
        "run": {
            "assessed": [each.name for each in run.chosen],
            "not_assessed": [each.name for each in run.others],
            "date": _day(run.day),
            "dated_by": run.dated_by or None,
        },
        "missing_settings": account.missing,
        "maop_above_cap": over and _row(line, over.index) | {"maop_mpa": over.maop, "cap_mpa": over.cap},
        "rows": {
            "total": len(run.listing),
            "assessed": len(line.defects),
            "not_metal_loss": sum(account.others.values()),
            "unreadable": len(account.unreadable),
        },
        "not_metal_loss": account.others,
        "other_features_with_depth": [
            _row(line, at) | {"feature": account.kinds.names[at], "depth_ratio": _one(account.ratio[at])}
            for at in account.sized
        ],
        "unreadable": [
            _row(line, at) | {"place": str(each.place), "reason": each.text}
            for at, each in account.unreadable.items()
        ],
        "repairs": [{"start_m": start, "end_m": end} for start, end in account.repairs.spans.tolist()],
        "vendor": [_comparison(line, each) for each in line.comparisons],
        "sensitivities": [
            _row(line, line.defects.index[at]) | line.entry(at).sensitivities
            for at in line.schedule.order[:MOST_LISTED]
            if np.isfinite(line.chances.beta[at])
        ],
        "matching": [_matching(each) for each in line.overlays],
        "growth": line.growth.measured and _growth(line.growth.measured),
        "rules": [
            {"rule": each.name, "feature": each.feature, "within_days": each.days}
            | {"depth_percent": each.depth and round(100 * each.depth, 9), "small_pipe_mm": each.small}
            | {"side": each.side, "when": each.when}
            for each in line.rules
        ],
        "damage": [_damage(line, at) for at in range(len(line.damage))],
        "digs": [_dig(line, each, number) for number, each in enumerate(line.digs, 1)],
        "groups": _groups(line),
        "defects": _defects(line),
    }


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _one(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _plain(values: Floats) -> list[float | None]:
    plain: list[float | None] = values.tolist()
    for at in np.flatnonzero(~np.isfinite(values)).tolist():
        plain[at] = None
    return plain


def _numbers(numbers: Indices) -> list[int | None]:
    return [each or None for each in numbers.tolist()]


def _row(line: Line, index: int) -> dict[str, Any]:
    return {"sheet": line.run.listing.sheets[index], "row": int(line.run.listing.rows[index])}


def _rows(line: Line, defects: Indices | list[int]) -> list[int]:
    return list(line.run.listing.rows[line.defects.index[defects]].tolist())


def _comparison(line: Line, each: Comparison) -> dict[str, Any]:
    ours = line.strength.burst[each.method]
    return {
        "method": each.method,
        "column": each.header,
        "compared": each.count,
        "largest_difference": each.largest,
        "disagreements": [
            _row(line, line.defects.index[at])
            | {"vendor_mpa": float(each.theirs[at]), "burst_mpa": float(ours[at])}
            for at in each.disagreeing.tolist()
        ],
    }


def _matching(each: Overlay) -> dict[str, Any]:
    found, rows = each.matching, each.survey.listing.rows
    return {
        "run": each.run.title,
        "date": _day(each.run.day),
        "aligned": found is not None,
        "backward": found and found.alignment.backward,
        "welds_paired": found and len(found.alignment.later),
        "weld_share": found and found.alignment.share,
        "residual_mm": found and 1000 * found.alignment.residual,
        "clock_offset_hours": found and found.clock_offset,
        "earlier_defects": each.compared,
        "matched": found and found.count,
        "decoy_share": found and found.decoys,
        "gone_rows": rows[each.gone].tolist(),
        "in_new_pipe": len(each.renewed),
        "beyond_latest_run": len(each.unseen),
    }


def _growth(measured: Measured) -> dict[str, Any]:
    bias = measured.bias
    return {
        "since": _day(measured.overlay.run.day),
        "bias_features": bias and bias.count,
        "bias_ratio": bias and bias.mean,
        "bias_removed_ratio": bias and bias.removed,
        "pools": [
            {"surface": each.surface, "pairs": each.pairs, "tool_sd_ratio": each.error}
            | {"mean_rate_mm_per_year": _one(each.rate), "rate_mm_per_year": _one(each.upper)}
            for each in measured.pools
        ],
        "fast_stretches": [
            {"start_m": each.start, "end_m": each.end, "surface": pool.surface, "pairs": each.pairs}
            | {"mean_rate_mm_per_year": _one(each.rate)}
            for pool in measured.pools
            for each in pool.fast
        ],
    }


def _damage(line: Line, at: int) -> dict[str, Any]:
    damage, index = line.damage, line.damage.index[at]
    return _row(line, index) | {
        "kind": damage.kind[at],
        "feature": line.account.kinds.names[index],
        "distance_m": float(line.survey.distance[index]),
        "clock_hours": _one(line.survey.patches.clock[index]),
        "depth_ratio": _one(damage.depth[at]),
        "with_metal_loss": bool(damage.with_loss[at]),
        "loss_rows": _rows(line, damage.losses[at]),
        "repaired": bool(damage.repaired[at]),
        "rule": line.rules[damage.rule[at]].title if damage.rule[at] >= 0 else None,
    }


def _dig(line: Line, dig: Dig, number: int) -> dict[str, Any]:
    return {
        "dig": number,
        "item": work.dig_name(line, dig),
        "start_m": dig.start,
        "end_m": dig.end,
        "distance_m": dig.distance,
        **_row(line, dig.lead),
        "joint": line.account.joints[dig.lead],
        "exceeded": dig.exceeded,
        "due": _day(dig.due),
        "reason": work.dig_reason(line, dig),
        "safe_mpa": _one(dig.safe),
        "safe_until": _day(dig.until),
        "from_weld_m": None if dig.weld is None else dig.distance - dig.weld,
        "marker": None if dig.marker_row is None else line.survey.marker_name(dig.marker_row),
        "from_marker_m": None if dig.marker is None else dig.distance - dig.marker,
        "rows": _rows(line, dig.defects) + line.run.listing.rows[line.damage.index[dig.others]].tolist(),
    }


def _due_dates(line: Line, exceeded: Flags, years: Floats) -> list[str | None]:
    """Each day is worked out once."""
    days, which = np.unique(np.where(exceeded, np.nan, np.floor(years * 365.25 + 1e-6)), return_inverse=True)
    dates = [_day(due_after(line.basis.inspected, each / 365.25)) for each in days.tolist()]
    return [dates[at] for at in which.tolist()]


def _groups(line: Line) -> Records:
    groups, limits, flaws = line.groups, line.joint, line.groups.flaws
    rows, heads = _rows(line, groups.members), groups.heads.tolist()
    return Records(
        {
            "group": list(range(1, len(groups) + 1)),
            "rows": [
                rows[head : head + size] for head, size in zip(heads, groups.sizes.tolist(), strict=True)
            ],
            "distance_m": _plain(flaws.distance),
            "depth_mm": _plain(flaws.depth),
            "depth_ratio": _plain(flaws.ratio),
            "length_mm": _plain(flaws.length),
            "safe_mpa": _plain(limits.strength.safe),
            "erf": _plain(limits.strength.erf),
            "judged_erf": _plain(limits.strength.judged_erf),
            "pof": _plain(limits.chances.pof),
            "exceeded": limits.exceeded.tolist(),
            "criterion": [CRITERIA[each] for each in limits.criterion.tolist()],
            "due": _due_dates(line, limits.exceeded, limits.years),
        }
    )


def _defects(line: Line) -> Records:
    defects, strength, chances, schedule = line.defects, line.strength, line.chances, line.schedule
    listing, account, index = line.run.listing, line.account, line.defects.index.tolist()
    priority, dig = np.zeros((2, len(defects)), dtype=np.intp)
    priority[schedule.order] = np.arange(1, len(schedule.order) + 1)
    for number, each in reversed(list(enumerate(line.digs, 1))):
        dig[each.defects] = number
    previous, depth, field = np.zeros(len(defects), dtype=np.intp), *np.full((2, len(defects)), np.nan)
    field[line.ditch.defects] = line.ditch.ratio
    if before := line.growth.measured.overlay if line.growth.measured else next(iter(line.overlays), None):
        previous = np.append(before.survey.listing.rows, 0)[before.previous[defects.index]]
        depth = np.append(before.survey.ratio, np.nan)[before.previous[defects.index]]
    columns: dict[str, list[Any] | Records] = {
        "file": [listing.files[at] for at in index],
        "sheet": [listing.sheets[at] for at in index],
        "row": listing.rows[defects.index].tolist(),
        "priority": _numbers(priority),
        "feature": [account.kinds.names[at] or None for at in index],
        "joint": [account.joints[at] for at in index],
        "distance_m": _plain(defects.distance),
        "clock_hours": _plain(defects.clock),
        "surface": [account.surfaces[at] for at in index],
        "wall_mm": _plain(defects.wall),
        "depth_mm": _plain(defects.depth),
        "depth_ratio": _plain(defects.ratio),
        "length_mm": _plain(defects.length),
        "width_mm": _plain(defects.width),
        "burst_mpa": Records({method: _plain(each) for method, each in strength.burst.items()}),
        "safe_mpa": _plain(strength.safe),
        "erf": _plain(strength.erf),
        "judged_erf": _plain(strength.judged_erf),
        "beta": _plain(chances.beta),
        "pof": _plain(chances.pof),
        "pof_sampled": line.own.sampled.tolist(),
        "leak_pof": _plain(chances.leak),
        "form_failed": chances.failed.tolist(),
        "repaired": defects.repaired.tolist(),
        "exceeded": schedule.exceeded.tolist(),
        "criterion": [CRITERIA[each] for each in schedule.criterion.tolist()],
        "previous_row": _numbers(previous),
        "previous_depth_ratio": _plain(depth),
        "field_depth_ratio": _plain(field),
        "rate_mm_per_year": _plain(line.growth.rate),
        "mean_rate_mm_per_year": _plain(line.growth.speeds.mean),
        "rate_source": [SOURCES[each] for each in line.growth.source.tolist()],
        "cluster_row": _numbers(np.append(listing.rows[defects.index], 0)[line.cluster]),
        "group": _numbers(line.groups.of + 1),
        "dig": _numbers(dig),
        "due": _due_dates(line, schedule.exceeded, schedule.years),
    }
    return Records(columns)
