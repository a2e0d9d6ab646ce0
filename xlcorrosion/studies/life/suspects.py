"""The slips that a table of lives or strengths may hold."""

from collections.abc import Iterator

from xlcorrosion.studies import slips
from xlcorrosion.studies.life.records.rows import Records
from xlcorrosion.studies.slips import Slip


def find(records: Records) -> Iterator[Slip]:
    """A unit may be suspended at any early age, and a row of many units is no stray."""
    for rows in records.batches.values():
        values = [(each.value, each.place) for each in rows for _ in range(min(int(each.count), 2))]
        suspended = {each.place for each in rows if each.suspended}
        found = slips.of_extremes(records.quantity.name, values)
        yield from (slip for slip in found if slip.flatters or slip.place not in suspended)
