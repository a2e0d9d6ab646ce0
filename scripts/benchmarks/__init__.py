"""What benchmark topics share. Each module here, unless named with a leading _, is a topic."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from timeit import Timer


@dataclass(frozen=True)
class Measurement:
    """A ratio and its target. One with no target is only reported."""

    name: str
    ratio: float
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def target(self) -> str:
        limits = {"at least": self.at_least, "at most": self.at_most}
        return ", ".join(f"{words} {limit:g}" for words, limit in limits.items() if limit is not None)

    @property
    def met(self) -> bool:
        low = -math.inf if self.at_least is None else self.at_least
        high = math.inf if self.at_most is None else self.at_most
        return low <= self.ratio <= high


def best_times(*calls: Callable[[], object], rounds: int = 30, burst: float = 0.01) -> list[float]:
    """The best seconds per call of each, timed in turns so that a busy spell slows all alike.

    Each turn repeats a call for about `burst` seconds, after two calls that warm it up and size the turn.
    """
    timers = [Timer(call) for call in calls]
    repeats = [max(1, int(burst / max(min(timer.repeat(2, 1)), 1e-7))) for timer in timers]
    turns = [
        [timer.timeit(count) / count for timer, count in zip(timers, repeats, strict=True)]
        for _ in range(rounds)
    ]
    return [min(times) for times in zip(*turns, strict=True)]
