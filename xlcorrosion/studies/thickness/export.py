"""The study's entry in the JSON report."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from xlcorrosion.studies.thickness.analysis import ThicknessFindings
    from xlcorrosion.studies.thickness.analysis.locations import Location


def to_json(found: "ThicknessFindings") -> dict[str, Any]:
    basis, first, weakest = found.basis, found.governing, found.weakest
    several = len({row.table.place.file for each in found.listed for row in each.record.rows}) > 1
    return {
        "code": basis.code,
        "code_assumed": basis.assumed is not None,
        "rate_basis": basis.rate_basis,
        "maximum_interval_years": basis.cap,
        "governing_location": first.name if first else None,
        "allowable_pressure_mpa": weakest.mawp if weakest else None,
        "locations": [_location(each) for each in found.locations],
        "inspections": [
            {"inspection": each.kind, "last": each.last, "due": each.due, "date_rule": each.rule}
            for each in found.inspections
        ],
        "groups": [
            {
                "group": each.name,
                "measured": each.measured,
                "spots": each.spots,
                "confidence": each.confidence,
                "thinnest_mm": each.thinnest,
                "bound_mm": each.bound,
                "required_wall_mm": each.required,
            }
            for each in found.groups
        ],
        "readings": [
            {
                "location": location.name,
                "date": each.date,
                "wall_mm": each.wall,
                "n": each.count,
                "superseded": superseded,
                "place": str(each.place) if several else each.place.within_file,
            }
            for location in found.locations
            for superseded, readings in ((True, location.earlier), (False, location.readings))
            for each in readings
        ],
    }


def _location(each: "Location") -> dict[str, Any]:
    last, limit = each.last, each.standard.limit
    return {
        "location": each.name,
        "status": each.status.value,
        "date": last.date if last else None,
        "wall_mm": each.wall if last else None,
        "pit_depth_mm": last.pit or None if last else None,
        "required_wall_mm": each.required,
        "limit_rule": limit.source if limit else None,
        "nominal_wall_mm": each.nominal,
        "long_term_mm_per_year": each.rates.get("long_term", each.rates.get("from_nominal")),
        "short_term_mm_per_year": each.rates.get("short_term", each.rates.get("from_nominal")),
        "rate_mm_per_year": each.rate,
        "rate_rule": each.rate_rule,
        "remaining_life_years": None if each.unbounded else each.life,
        "unbounded": each.unbounded,
        "retirement_date": each.retirement,
        "interval_years": each.interval,
        "next_inspection": each.due,
        "date_rule": each.date_rule,
        "allowable_pressure_mpa": each.mawp,
        "replaced_on": each.component.renewed,
        "notes": ", ".join(each.notes) or None,
    }
