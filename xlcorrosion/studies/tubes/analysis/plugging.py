"""Each tube at its own rate: when it is to be plugged, and when the bundle has no more to spare."""

import math
from dataclasses import dataclass
from datetime import date

from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.bundle import Bundle, Tube
from xlcorrosion.studies.tubes.records.codes import Code
from xlcorrosion.studies.tubes.records.entries import Reading
from xlcorrosion.studies.tubes.records.samples import Sample, when_of


@dataclass(frozen=True)
class Moment:
    """A time, as days after the last inspection, and as an age and a date where those are known."""

    days: float
    age: float | None
    date: date | None

    @classmethod
    def after(cls, last: Sample, days: float) -> "Moment":
        age = None if last.age is None else last.age + days
        return cls(days, age, last.date and days_after(last.date, days))


@dataclass(frozen=True)
class Projection:
    """A tube's last `reading`, in `sample`, and its rate in mm a day: `recent` if between its last two.

    `limit` is when it reaches the required wall, and `due` half way there.
    """

    reading: Reading
    sample: Sample
    rate: float
    recent: bool
    due: Moment
    limit: Moment


def project(bundle: Bundle) -> tuple[Projection, ...]:
    """Every tube in service that is losing wall and is still above its limit, the soonest first."""
    if bundle.basis.required is None:
        return ()
    found = (_projected(tube, bundle, bundle.basis.required) for tube in bundle.in_service if tube.history)
    return tuple(sorted(filter(None, found), key=lambda each: each.due.days))


def _projected(tube: Tube, bundle: Bundle, required: float) -> Projection | None:
    basis, last = bundle.basis, bundle.samples[-1]
    sample, reading = tube.history[-1]
    followed = bundle.followed and reading.tube is not None
    # A tube that cannot be followed may have been read again since.
    if any(basis.fails(each.wall) for _, each in tube.history) or not (followed or sample is last):
        return None
    age = sample.days_since(when_of(tube.renewal, basis)) if tube.renewal else None
    age = age if age and age > 0 else sample.age
    lifelong = (basis.nominal - reading.wall) / age if basis.nominal is not None and age else 0.0
    recent = _recent_rate(tube, basis) if followed else 0.0
    rate = max(lifelong, recent)
    if rate <= 0:
        return None
    left, ago = (reading.wall - required) / rate, last.days_since((sample.date, sample.age)) or 0.0
    due, limit = Moment.after(last, left / 2 - ago), Moment.after(last, left - ago)
    return Projection(reading, sample, rate, recent > lifelong, due, limit)


def _recent_rate(tube: Tube, basis: Basis) -> float:
    """A loss that was too small to size may have been none at all."""
    if len(tube.history) < 2:
        return 0.0
    (before, earlier), (sample, later) = tube.history[-2:]
    days = sample.days_since((before.date, before.age))
    wall = earlier.wall if earlier.sized else max(earlier.wall, basis.nominal or 0.0)
    return (wall - later.wall) / days if days and later.sized else 0.0


@dataclass(frozen=True)
class Allowance:
    """`most` tubes may be plugged. It `runs_out` when one more than that is plugged or at its limit."""

    most: int
    plugged: int
    runs_out: Moment | None

    @property
    def spare(self) -> int:
        return self.most - self.plugged


def allowance(bundle: Bundle, projections: tuple[Projection, ...]) -> Allowance | None:
    """It needs Tubes. In a sample, each tube that was read stands for its share of those in service."""
    basis = bundle.basis
    if not basis.tubes:
        return None
    most = math.floor(basis.allowed_plugged * basis.tubes + 1e-9)
    if bundle.plugged > most or not bundle.samples:
        return Allowance(most, bundle.plugged, None)
    last = bundle.samples[-1]
    lost = {each.key for each in bundle.failed}
    lost |= {
        each.key
        for tube in bundle.in_service
        for each in tube.flags
        if each.code in (Code.LEAKING, Code.TO_PLUG)
    }
    limits = [each.limit.days for each in projections if each.sample is last and each.reading.key not in lost]
    limits = sorted([0.0] * len(lost) + limits)
    in_service = basis.tubes - bundle.plugged
    seen = 1.0 if last.complete else (in_service - (last.unseen or 0)) / in_service
    rank = max(math.ceil((most - bundle.plugged + 1) * seen - 1e-9), 1)
    return Allowance(
        most, bundle.plugged, Moment.after(last, limits[rank - 1]) if rank <= len(limits) else None
    )
