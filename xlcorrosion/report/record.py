"""What was read from a file, summarised in the same way for every study and format."""

from dataclasses import dataclass

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.model.leftovers import UNITS
from xlcorrosion.model.place import Place
from xlcorrosion.model.settings import Setting
from xlcorrosion.model.table import Heading, Table


@dataclass(frozen=True)
class SkippedGroup:
    """The rows or cells of a table that were passed over for one reason."""

    reason: str
    places: tuple[Place, ...]


def skipped_by_reason(table: Table) -> list[SkippedGroup]:
    groups: dict[str, list[Place]] = {}
    for skipped in table.skipped:
        groups.setdefault(skipped.reason, []).append(skipped.place)
    return [SkippedGroup(reason, tuple(places)) for reason, places in groups.items()]


def read_as(table: Table, assessment: Assessment) -> list[tuple[Heading, str | None]]:
    """Each header with what its column was read as: a field, a setting, or what its values show."""
    labels = {each.field.key: each.field.label for each in settings_used(assessment)}
    used = {
        each.place: labels.get(each.setting or "", "Units" if each.settled == UNITS else None)
        for each in table.spare
        if each.place not in {entry.place for entry in assessment.ledger}
    }
    for section in assessment.sections:
        if any(each is table for each in section.inputs.tables):
            used |= dict.fromkeys(section.findings.uses(table), "what its values show")
    return [(each, each.read_as or used.get(each.place)) for each in table.headings]


def settings_used(assessment: Assessment) -> list[Setting]:
    """The asset's settings and then each study's, none of them twice."""
    groups = [assessment.settings, *(section.inputs.settings for section in assessment.sections)]
    return list(
        {(each.field.key, each.value, each.place): each for group in groups for each in group}.values()
    )


def where(place: Place | None, assessment: Assessment) -> str:
    """A place, without the file's name where that is the assessed file itself."""
    return place.seen_from(assessment.file) if place else ""


def cell_name(place: Place) -> str:
    return place.cell
