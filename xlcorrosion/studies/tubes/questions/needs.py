"""What must be given, or read, before a bundle can be passed."""

from collections.abc import Iterator

from xlcorrosion.model import remedies, wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.words import means_missing
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.analysis.outlook import TYPICAL_BUNDLES
from xlcorrosion.studies.tubes.analysis.schedule import missing_for_loss
from xlcorrosion.studies.tubes.records.codes import code_of

_EXAMPLES = {
    "Required wall": "",
    "Nominal wall": "",
    "In service": "2012-04-15",
    "Inspection date": "2026-04-20",
    "Tubes": "400",
}


def _missing(label: str, message: str) -> Question:
    code = f"no-{label.lower().replace(' ', '-')}"
    return withhold(code, None, message, remedies.give(label, _EXAMPLES[label]), label)


def find(found: TubeFindings, settings: Settings) -> Iterator[Question]:
    basis, bundle = found.basis, found.bundle
    by_share = "allowed_loss" in settings or "allowed_depth" in settings
    if basis.required is None and not by_share:
        message = "the readings cannot be judged without a Required wall, or an Allowed loss in %"
        yield _missing("Required wall", message)
    if basis.nominal is None and (by_share or bundle.listing.needs_nominal):
        yield _missing(
            "Nominal wall", "losses and shares cannot be turned into walls without the Nominal wall"
        )
    else:
        yield from _of_dates(found)
    if not bundle.samples and not bundle.listing.needs_nominal and not found.problems:
        since = f" since the bundle was retubed on {wording.day(basis.retubed)}" if basis.retubed else ""
        yield withhold(
            "no-readings", None, f"no tube has been read{since}", "inspect it, and add the readings"
        )
    if found.too_uncertain and found.enough:
        n = found.inspections[-1].sample.n
        message = (
            f"{wording.counted(n, 'tube')} with too little sized loss to fit cannot show that at most "
            f"{wording.level(basis.allowed)} are below the required wall; {found.enough - n:,} more would"
        )
        yield withhold("too-few-tubes", None, message, 'read more tubes, or if these are all, give "Tubes"')
    listed = len(bundle.samples[-1].readings) + len(bundle.obstructed) if bundle.samples else 0
    known = max(listed, basis.inspected or 0) + len(bundle.plugs)
    if bundle.plugged > len(bundle.plugs):  # A stated count is the whole bundle's, and not the sample's.
        known = max(known, TYPICAL_BUNDLES[0])
    if not basis.tubes and bundle.plugged > basis.allowed_plugged * known:
        yield _missing(
            "Tubes",
            f"{wording.counted(bundle.plugged, 'plugged tube')}, in a bundle whose number of Tubes is not "
            f"given, may be more than the {wording.level(basis.allowed_plugged)} allowed",
        )
    unknown = [
        each
        for each in bundle.obstructed
        if each.text and not (code_of(each.text) or means_missing(each.text))
    ]
    if unknown and bundle.plugged + len(unknown) > basis.allowed_plugged * (basis.tubes or known):
        first = unknown[0]
        message = (
            f'"{first.text}" stands beside {wording.counted(len(unknown), "tube")} with no reading, and if '
            f"those are plugged, more than the {wording.level(basis.allowed_plugged)} allowed are"
        )
        yield withhold(
            "unread-or-plugged", first.place, message, remedies.means(first.text, "Plugged"), first.text
        )
    yield from _of_retubing(found, settings)


def _of_dates(found: TubeFindings) -> Iterator[Question]:
    if found.schedule is None:
        return
    last = found.inspections[-1].sample
    if not found.schedule.founded:
        for missing in missing_for_loss(last, found.basis):
            message = f"with no usable trend, a due date needs {missing}"
            if missing in _EXAMPLES:
                yield _missing(missing, message)
            else:
                yield withhold("no-rate", None, message, "add the next inspection's readings")
    elif last.date is None:
        yield _missing("Inspection date", "the due age has no date, so it would never come due in the plan")


def _of_retubing(found: TubeFindings, settings: Settings) -> Iterator[Question]:
    stated, used = settings.date("retubed"), found.basis.retubed
    if stated and (used is None or used < stated):
        message = f"Retubed is {wording.day(stated)}, which is still to come, so the present tubes are judged"
        yield inform("retube-planned", settings["retubed"].place, message, subject="Retubed")
    if used and found.bundle.superseded and found.bundle.samples:
        count = wording.counted(found.bundle.superseded, "reading")
        yield inform(
            "before-retube", None, f"left out, as from before the retube of {wording.day(used)}: {count}"
        )
