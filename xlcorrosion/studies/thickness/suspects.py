"""The slips that a location's readings and limits may hold."""

from collections.abc import Iterator

from xlcorrosion.model.problems import Problem
from xlcorrosion.model.settings import Settings
from xlcorrosion.studies import slips
from xlcorrosion.studies.slips import Slip
from xlcorrosion.studies.thickness.basis import Basis
from xlcorrosion.studies.thickness.locations import Location
from xlcorrosion.studies.thickness.readings import Row


def impossible(location: Location, basis: Basis) -> Iterator[Problem]:
    """Figures that cannot all be true of one location."""
    name, nominal, required = location.name, location.nominal, location.required
    if location.last and required and (why := slips.impossible_required(required, nominal, basis.unit)):
        yield Problem(location.last.place, f"the required wall of {name}, {basis.given(required)}, {why}")
    for each in location.readings:
        if why := slips.impossible_wall(each.wall, nominal, basis.unit):
            yield Problem(each.place, f"{basis.given(each.wall)} puts {name} at {why}")


def find(location: Location, rows: list[Row], basis: Basis, settings: Settings) -> Iterator[Slip]:
    """`rows` are the location's own, oldest first."""
    last, nominal, required = location.last, location.nominal, location.required
    if last is None:
        return
    usual = slips.usual_wall([each.wall for each in location.readings], required)
    if required:
        own = [row.cell("required_wall") for row in rows if row.required == required]
        place = own[-1] if own else settings["required_wall"].place
        unit = basis.unit if own else settings["required_wall"].unit or basis.unit
        yield from slips.of_required(required, place, unit, nominal or usual)
    for each in location.readings:
        if not slips.impossible_wall(each.wall, nominal, basis.unit):
            yield from slips.of_wall(each.wall, each.place, basis.unit, nominal, usual, each is last)
    measured = [row for row in rows if row.wall is not None]
    for row in measured:
        if basis.today.is_before(row.date):
            yield slips.of_future(
                row.date, row.cell("date") if "date" in row.table else settings["inspection_date"].place
            )
    # Different walls on one date are the points of a grid, which the notes tell of.
    copies = (((row.date, row.wall), f"this reading of {row.name}", row.place) for row in measured)
    if len({(row.date, row.wall) for row in measured}) == len({row.date for row in measured}):
        yield from slips.of_repeats(
            copies, "it was counted once, so check that no other location was meant", False
        )
