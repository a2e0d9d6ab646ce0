"""The bundle as it stands: its inspections, and what has become of each tube."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from xlcorrosion.model.questions import InputError, Question
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.tubes.records.basis import Basis, read_basis, setting_problems
from xlcorrosion.studies.tubes.records.codes import Code
from xlcorrosion.studies.tubes.records.entries import Entry, Mark, Reading
from xlcorrosion.studies.tubes.records.measures import as_written
from xlcorrosion.studies.tubes.records.names import key_of
from xlcorrosion.studies.tubes.records.readings import Listing, read_tables
from xlcorrosion.studies.tubes.records.samples import SHUTDOWN_DAYS, Sample, gather, sample_problems, when_of


@dataclass
class Tube:
    """One tube since it was last renewed, by `renewal` if that was later than the rest.

    It has a `plug` while it is out of service. A plug that a later reading belies is `belied` instead.
    `flags` are the leaks, unsized flaws and calls for a plug that nothing has answered.
    """

    history: list[tuple[Sample, Reading]] = field(default_factory=list)
    plug: Mark | None = None
    belied: Mark | None = None
    renewal: Mark | None = None
    flags: list[Mark] = field(default_factory=list)


@dataclass(frozen=True)
class Bundle:
    """`problems` would refuse it. `superseded` counts the readings from before it was retubed.

    Where the names only number each inspection's readings, tubes are not `followed` from one to the next.
    """

    basis: Basis
    listing: Listing
    samples: tuple[Sample, ...]
    tubes: dict[str, Tube]
    marks: tuple[Mark, ...]
    problems: tuple[Question, ...]
    applied: tuple[Decision, ...]
    superseded: int
    followed: bool

    @cached_property
    def in_service(self) -> list[Tube]:
        return [each for each in self.tubes.values() if not each.plug]

    @cached_property
    def plugs(self) -> list[Mark]:
        """Tubes with no name cannot be told apart, so only those of the longest list count."""
        plugs = [each.plug for each in self.tubes.values() if each.plug]
        lists: dict[object, list[Mark]] = {}
        for each in plugs:
            if not each.tube:
                lists.setdefault((each.date, each.age), []).append(each)
        return [each for each in plugs if each.tube] + max(lists.values(), key=len, default=[])

    @property
    def plugged(self) -> int:
        """The stated count is that of the inspection, so plugs that were decided on since are added to it."""
        inspected = (self.samples[-1].date if self.samples else None) or date.min
        later = {each.place for each in self.applied if each.date >= inspected}
        since = sum(each.place in later for each in self.plugs)
        return max(len(self.plugs), (self.basis.plugged or 0) + since)

    @cached_property
    def failed(self) -> tuple[Reading, ...]:
        """Of each tube in service, the thinnest reading if it is at or below the limit; thinnest first."""
        read = (each for each in self.in_service if each.history)
        thinnest = (min((reading for _, reading in each.history), key=lambda it: it.wall) for each in read)
        return tuple(
            sorted((each for each in thinnest if self.basis.fails(each.wall)), key=lambda it: it.wall)
        )

    @cached_property
    def condemned(self) -> list[Mark]:
        """One mark for each tube in service that leaks, or else that the list itself says to plug."""
        failed = {each.key for each in self.failed}
        flags = (each for tube in self.in_service for each in tube.flags if each.key not in failed)
        calls = sorted(flags, key=lambda each: each.code is Code.LEAKING)
        return list({each.key: each for each in calls if each.code is not Code.UNSIZED}.values())

    def latest(self, code: Code) -> list[Mark]:
        """A mark of this kind for each tube that was given one at the latest inspection, or since."""
        if not self.samples:
            return []
        found = {
            each.key: each
            for each in self.marks
            if each.code is code
            and (self.samples[-1].days_since(when_of(each, self.basis)) or 0) <= SHUTDOWN_DAYS
        }
        return list(found.values())

    @cached_property
    def obstructed(self) -> list[Mark]:
        """The tubes in service that the latest inspection lists and did not read."""
        read = {each.key for each in self.samples[-1].readings} if self.samples else set()
        listed = {each.key: each for code in (Code.UNSIZED, Code.OBSTRUCTED) for each in self.latest(code)}
        return [each for key, each in listed.items() if key not in read and not self.tube_of(each).plug]

    def tube_of(self, entry: Entry) -> Tube:
        return self.tubes.get(entry.key) or Tube()


def read_bundle(inputs: Inputs) -> Bundle:
    inputs = replace(inputs, tables=tuple(map(as_written, inputs.tables)))
    basis = read_basis(inputs)
    listing = read_tables(inputs.tables, basis)
    problems = [*setting_problems(basis, inputs.settings), *listing.problems]
    readings = [each for each in listing.readings if _of_present_tubes(each, basis)]
    try:
        samples = gather(readings, basis)
        problems += sample_problems(samples, basis)
    except InputError as error:
        # A reading already refused for its blank date would be named again here, less helpfully.
        problems += [] if listing.problems else error.problems
        samples = [Sample(tuple(readings), None, None)]
    decided = _decided(inputs.decisions, samples, basis)
    marks = tuple(each for each in (*listing.marks, *decided.values()) if _of_present_tubes(each, basis))
    followed = not _only_numbered(samples, marks, basis)
    applied = (*decided, *filter(None, [basis.renewal]))
    tubes = _tubes(samples, marks, basis)
    superseded = len(listing.readings) - len(readings)
    bundle = Bundle(
        basis, listing, tuple(samples), tubes, marks, tuple(problems), applied, superseded, followed
    )
    return _with_coverage(bundle) if samples else bundle


def _of_present_tubes(entry: Entry, basis: Basis) -> bool:
    when = when_of(entry, basis)[0]
    return not (basis.retubed and when and when < basis.retubed)


def _decided(decisions: Iterable[Decision], samples: Sequence[Sample], basis: Basis) -> dict[Decision, Mark]:
    """A plug counts even in a tube that was never read."""
    chosen = [each for each in decisions if each.item]
    known = {reading.key for sample in samples for reading in sample.readings} if chosen else set()
    return {
        each: Mark(
            place=each.place,
            cell=str(each.place),
            tube=each.item,
            date=each.date,
            age=None,
            code=Code.PLUGGED if each.kind is Decided.PLUGGED else Code.REPLACED,
            text="",
        )
        for each in chosen
        if each.kind is Decided.PLUGGED or key_of(each.item) in known
    }


def _only_numbered(samples: Sequence[Sample], marks: Sequence[Mark], basis: Basis) -> bool:
    """Whether samples of several sizes each run from 1 up, and none is the whole bundle."""
    sizes = {each.n for each in samples}
    if (
        len(sizes) < 2
        or basis.tubes in sizes
        or any(each.code is Code.PLUGGED and each.text for each in marks)
    ):
        return False
    numbers = ({reading.key.removeprefix("t") for reading in each.readings} for each in samples)
    return all(each == {str(number + 1) for number in range(len(each))} for each in numbers)


def _tubes(samples: Sequence[Sample], marks: Sequence[Mark], basis: Basis) -> dict[str, Tube]:
    tubes: dict[str, Tube] = {}
    for sample in samples:
        for reading in sample.readings:
            tubes.setdefault(reading.key, Tube()).history.append((sample, reading))

    def order(mark: Mark) -> tuple[float, bool]:
        since = samples[-1].days_since(when_of(mark, basis)) if samples else None
        return -(since or 0.0), mark.code in (Code.PLUGGED, Code.REPLACED)

    for mark in sorted(marks, key=order):
        _apply(mark, tubes.setdefault(mark.key, Tube()), basis)
    return tubes


def _apply(mark: Mark, tube: Tube, basis: Basis) -> None:
    """Marks come in order of time. One in the same shutdown as a reading is taken to follow it."""
    when = when_of(mark, basis)
    days = [sample.days_since(when) or 0.0 for sample, _ in tube.history]
    read_since = any(each > 0 for each in days)
    if mark.code is Code.PLUGGED:
        tube.plug, tube.belied = (None, mark) if read_since else (mark, None)
    elif mark.code is Code.REPLACED:
        # In a list, the reading beside the word may be the new tube's. A decision has no text.
        least = -SHUTDOWN_DAYS if mark.text else 1e-9
        tube.history = [each for each, after in zip(tube.history, days, strict=True) if after >= least]
        tube.plug, tube.belied, tube.renewal, tube.flags = None, None, mark, []
    elif mark.code is Code.LEAKING or (mark.code in (Code.TO_PLUG, Code.UNSIZED) and not read_since):
        tube.flags.append(mark)


def _with_coverage(bundle: Bundle) -> Bundle:
    """The same, with how much of the bundle the latest inspection saw."""
    basis, last, obstructed = bundle.basis, bundle.samples[-1], len(bundle.obstructed)
    read = sum(not bundle.tube_of(each).plug for each in last.readings)
    unlisted = max((basis.inspected or 0) - last.n - obstructed, 0)
    unseen, complete = None, False
    if basis.tubes:
        in_service = basis.tubes - bundle.plugged
        unlisted = min(unlisted, max(in_service - read - obstructed, 0))
        unseen = max(in_service - read - unlisted, 0)
        complete = unseen == 0 or (unseen <= obstructed and unseen < basis.allowed * in_service)
    covered = replace(last, unlisted=unlisted, unseen=unseen, complete=complete)
    for tube in bundle.tubes.values():
        tube.history = [(covered if sample is last else sample, reading) for sample, reading in tube.history]
    return replace(bundle, samples=(*bundle.samples[:-1], covered))
