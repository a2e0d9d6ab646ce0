"""The rate of the whole record, of each failure mode and of each installation, and how it was learnt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods import failure_rate
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.failure_rate import Estimate, Gamma, PriorCheck
from xlcorrosion.studies.failure_rate.analysis.trend import Course, course_of
from xlcorrosion.studies.failure_rate.records.exposure import Period, by_installation

MOST_STEPS = 200
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Rate:
    """`chance` is that of failing within the `mission`, where one is given, were the rate steady."""

    name: str
    failures: int
    hours: float
    estimate: Estimate
    chance: float | None
    prior: Estimate | None = None
    check: PriorCheck | None = None
    course: Course | None = None
    mission: float | None = None

    @property
    def contradicts(self) -> bool:
        """Whether the record contradicts the prior."""
        return self.check is not None and self.check.p_value < SIGNIFICANCE

    @property
    def is_rising(self) -> bool:
        return self.course is not None and self.course.trend.rising

    @property
    def current(self) -> Estimate:
        """What governs: the rate at the end of a rising record, if that is higher than the steady one."""
        latest = self.course.latest if self.course else None
        return latest if latest and latest.mean > self.estimate.mean else self.estimate

    @property
    def current_chance(self) -> float | None:
        if self.current is self.estimate or self.mission is None:
            return self.chance
        return max(self.current.chance(self.mission), self.chance or 0)


@dataclass(frozen=True)
class Step:
    """The totals and the estimate after so many records. After none, it is the prior."""

    records: int
    date: date | None
    failures: int
    hours: float
    estimate: Estimate


@dataclass(frozen=True)
class Estimator:
    """A mode of None stands for all modes together."""

    periods: Sequence[Period]
    priors: Mapping[str | None, Gamma]
    confidence: float
    mission: float | None

    @cached_property
    def modes(self) -> list[str]:
        """Those with a prior, which are exposed even if they never occurred, and those of the record."""
        seen = (record.mode for period in self.periods for record in period.records)
        return [mode for mode in dict.fromkeys([*self.priors, *seen]) if mode]

    @cached_property
    def lacking(self) -> list[str]:
        """The modes that have occurred and have no prior."""
        return [mode for mode in self.modes if mode not in self.priors and self._counts[mode].any()]

    @cached_property
    def installations(self) -> list[str | None]:
        return list(dict.fromkeys(period.installation for period in self.periods))

    @cached_property
    def _hours(self) -> Floats:
        return np.array([period.hours for period in self.periods])

    @cached_property
    def _counts(self) -> dict[str | None, Floats]:
        return {
            mode: np.array([period.failures(mode) for period in self.periods], dtype=float)
            for mode in (None, *self.modes)
        }

    @cached_property
    def _owners(self) -> NDArray[np.intp]:
        numbers = {name: number for number, name in enumerate(self.installations)}
        return np.array([numbers[period.installation] for period in self.periods])

    def _parts(self, mode: str | None) -> list[str | None]:
        """The priors that make up this mode's. With none for all modes, theirs add up if none is lacking."""
        if mode in self.priors:
            return [mode]
        return list(self.priors) if mode is None and not self.lacking else []

    def totals(self, mode: str | None = None, records: int | None = None) -> tuple[Floats, Floats]:
        """Each installation's failures and hours, in the first so many records."""
        owners = self._owners[:records]
        failures, hours = (np.bincount(owners, each[:records]) for each in (self._counts[mode], self._hours))
        return np.asarray(failures, dtype=float), np.asarray(hours, dtype=float)

    def _estimate(self, mode: str | None, records: int | None = None) -> Estimate:
        if parts := self._parts(mode):
            laws = [self.priors[part].updated(*self.totals(part, records)) for part in parts]
            return failure_rate.bayes(laws, self.confidence)
        return failure_rate.pool(*self.totals(mode, records), self.confidence)

    def _chance(self, estimate: Estimate) -> float | None:
        return None if self.mission is None else estimate.chance(self.mission)

    def rate(self, mode: str | None = None) -> Rate:
        failures, hours = int(self._counts[mode].sum()), float(self._hours.sum())
        estimate, laws = self._estimate(mode), [self.priors[part] for part in self._parts(mode)]
        prior = failure_rate.bayes(laws, self.confidence) if laws else None
        check = failure_rate.check_prior(prior.gamma, failures, hours) if prior else None
        course = None if mode else course_of(self.periods, self.confidence)
        chance = self._chance(estimate)
        return Rate(
            mode or "All modes", failures, hours, estimate, chance, prior, check, course, self.mission
        )

    def by_installation(self) -> list[Rate]:
        """Each one's classical rate. Where they differ, its chance is by the pooled law and its record."""
        if len(self.installations) < 2:
            return []
        counts, times = self.totals()
        pooled = failure_rate.pool(counts, times, self.confidence)
        rates, periods = [], by_installation(self.periods)
        for name, failures, hours in zip(self.installations, counts.tolist(), times.tolist(), strict=True):
            chance = None
            if pooled.method == "pooled":
                chance = self._chance(failure_rate.bayes([pooled.gamma.updated(failures, hours)]))
            own = failure_rate.classical(failures, hours, self.confidence)
            course = course_of(periods[name], self.confidence)
            rates.append(
                Rate(name or "", int(failures), hours, own, chance, course=course, mission=self.mission)
            )
        return rates

    def history(self, prior: Estimate | None) -> list[Step]:
        """After each record; in a long history, after MOST_STEPS of them, evenly spaced."""
        steps = [Step(0, None, 0, 0.0, prior)] if prior else []
        count = len(self.periods)
        for records in np.linspace(1, count, min(count, MOST_STEPS)).round().astype(int).tolist():
            failures, hours = self.totals(None, records)
            if hours.all():
                when, estimate = self.periods[records - 1].date, self._estimate(None, records)
                steps.append(Step(records, when, int(failures.sum()), float(hours.sum()), estimate))
        return steps
