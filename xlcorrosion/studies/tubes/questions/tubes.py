"""Questions about single tubes, and about where they lie."""

from collections.abc import Iterator, Sequence

from xlcorrosion.model import remedies, wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.records.bundle import Bundle
from xlcorrosion.studies.tubes.records.codes import Code
from xlcorrosion.studies.tubes.records.entries import Entry
from xlcorrosion.studies.tubes.records.names import Spot

_BELIED = "correct the tube's name or the date, or mark it as Replaced before it was read again"
_UNSIZED = f"give its depth, or record the tube as plugged; {remedies.REVIEW}"


def find(found: TubeFindings) -> Iterator[Question]:
    bundle = found.bundle
    for tube in bundle.in_service:
        if mark := tube.belied:
            sample, reading = tube.history[-1]
            message = f"{mark.item} is marked as plugged at {mark.cell}, but was read later, in {sample.name}"
            yield withhold("read-after-plugging", reading.place, message, _BELIED, mark.item)
        for flag in tube.flags:
            if flag.code is Code.UNSIZED:
                name = flag.item if flag.tube else "a tube"
                message = f'"{flag.text}" does not say whether {name} is within its limit'
                yield withhold("unsized-flaw", flag.place, message, _UNSIZED, flag.item)
    if bundle.samples:
        yield from _of_list(bundle)
    yield from _of_sheet(found)
    listed = len(found.listed)
    if found.allowance and 0 <= found.allowance.spare < listed:
        spare = found.allowance.spare
        message = (
            f"the plugging list has {wording.counted(listed, 'tube')}, and {spare:,} more may be plugged"
        )
        yield inform(
            "too-many-to-plug", None, message, "replace tubes in place of plugging them, or read them again"
        )


def _named(entries: Sequence[Entry]) -> str:
    names = list(dict.fromkeys(each.tube or each.cell for each in entries))
    return f"{wording.counted(len(names), 'tube')} ({wording.some(names)})"


def _of_list(bundle: Bundle) -> Iterator[Question]:
    last = bundle.samples[-1]
    if unread := bundle.obstructed:
        message = f"not read, so not counted as inspected: {_named(unread)}"
        yield inform(
            "tubes-not-read", None, message, "clean and read them, or write NDD for any that were sound"
        )
    if dented := bundle.latest(Code.DEFORMED):
        yield inform(
            "tubes-deformed",
            None,
            f"dents and restrictions are not wall loss, and are not judged: {_named(dented)}",
        )
    if last.lesser:
        message = f"only the worst reading counts where a tube is listed again: {_named(last.lesser)}"
        yield inform("several-indications", None, message)
    if last.unlisted:
        message = (
            f"by Tubes inspected, {wording.counted(last.unlisted, 'tube')} that the list leaves out "
            "are taken to be no worse than the best that it holds"
        )
        yield inform("tubes-unlisted", None, message, subject="Tubes inspected")
    if not bundle.followed:
        message = "each sample is numbered from 1, so tubes were not followed from one inspection to the next"
        yield inform("tubes-not-followed", None, message, "name each tube by its row and column")
    for plug in bundle.plugs:
        if not plug.text and not bundle.tube_of(plug).history:
            message = f'"{plug.tube}" is counted as a plugged tube, though no tube of that name was read'
            yield inform("unknown-tube", plug.place, message, "check its Item")


def _extent(spots: Sequence[Spot]) -> str:
    """The middle of the spots, leaving out a stray tenth at each end."""
    spans = []
    for name, values in zip(("row", "column"), map(sorted, zip(*spots, strict=True)), strict=True):
        low, high = values[len(values) // 10], values[-1 - len(values) // 10]
        spans.append(f"{name} {low}" if low == high else f"{name}s {low} to {high}")
    return " and ".join(spans)


def _of_sheet(found: TubeFindings) -> Iterator[Question]:
    if (sheet := found.sheet) is None:
        return
    if sheet.cluster:
        where = _extent(sheet.cluster)
        message = f"the damage is clustered: the {len(sheet.cluster)} worst tubes lie mostly in {where}"
        remedy = "look for a local cause"
        if not found.bundle.samples[-1].complete:
            remedy += ", and read their neighbours, as the bounds assume that damage falls at random"
        yield inform("damage-clustered", None, message, remedy)
    if sheet.confined and sheet.read:
        message = (
            f"the sample is not spread over the tube sheet: it lies mostly in {_extent(list(sheet.read))}"
        )
        yield inform(
            "sample-confined", None, message, "read tubes elsewhere, as the bounds assume a random sample"
        )
