"""How fast a pipeline's defects deepen, from their depths in two runs. Depths are shares of the wall.

One pit's change is mostly the error of the two tools, so changes are pooled:

    change = bias between the tools + mean of the line (or of a fast stretch) + joint + pit + tool error

Fast stretches are found by a scan and pooled apart, so that they are neither diluted by the line nor charged
to it. Each joint is shrunk towards its stretch, and each pit towards its joint, by the ratio of the variances
(empirical Bayes). A pit whose change is beyond tool error keeps its own.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, stdtrit

from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.pipe_surface import Indices

FEWEST_PAIRS = 3
_FEWEST_STEADY = 5
_PRIOR_PAIRS = 3  # The weight of the tools' stated error against the scatter that is seen.
_LEAST_ERROR = 0.015
_LEAST_VARIATION = 0.5  # The SD of pits' true rates about their joint's, as a share of it.
_BEYOND = 3.0  # SDs of tool error.
_MISSED = 2.33 * math.sqrt(2)
_FALSE_ALARM = 0.01  # For a whole line.
_MOST_STRETCHES = 50
_FRINGE, _CONVINCING = 3, 2.0  # Joints beside a stretch, and the log of the odds that clears them.


@dataclass(frozen=True)
class Bias:
    """How much deeper the later tool reads `count` features that cannot grow, and the part `removed`."""

    count: int
    mean: float
    removed: float


@dataclass(frozen=True)
class Stretch:
    """The joints from `first` to `last`, with their mean rate."""

    first: int
    last: int
    pairs: int
    rate: float


@dataclass(frozen=True)
class Rates:
    """Shares of the wall a year, for every defect: the `mean`, its `sd` and the `upper` bound.

    `proven` is a rate that the runs show beyond reasonable doubt. `own` marks the pits that are not pooled.
    `line` is the mean outside the `stretches`, and `error` the SD of the tools' error in a change of depth.
    """

    mean: Floats
    sd: Floats
    upper: Floats
    proven: Floats
    own: NDArray[np.bool_]
    line: float
    line_upper: float
    error: float
    pairs: int
    stretches: tuple[Stretch, ...]


def tool_bias(changes: Floats) -> Bias | None:
    """From manufacturing features. A bias that hides growth is removed whole, and one that exaggerates it
    only as far as it is proven.

    >>> round(tool_bias(np.array([-0.02, -0.03, -0.01, -0.02, -0.02])).removed, 3)
    -0.02
    """
    if (count := len(changes)) < _FEWEST_STEADY:
        return None
    mean = float(changes.mean())
    proven = mean - float(stdtrit(count - 1, 0.975) * changes.std(ddof=1)) / math.sqrt(count)
    return Bias(count, mean, mean if mean < 0 else max(proven, 0.0))


def pool(
    change: Floats, least: Floats, joint: Indices, years: float, depth_sd: float, confidence: float = 0.95
) -> Rates:
    """The rates of all the later run's defects. `joint` numbers the joints in order along the line.

    `change` is NaN for a defect with no partner. `least` is the least that each can have grown, whichever
    earlier defect it was, if any; NaN where the earlier run did not look. `depth_sd` is one tool's error.

    >>> change = np.array([0.02, 0.05, -0.01, 0.03, 0.01, 0.02, 0.45])
    >>> found = pool(change, change, np.arange(7), 5.0, 0.05)
    >>> round(found.line, 3), found.own.tolist().index(True), round(float(found.mean[6]), 3)
    (0.004, 6, 0.09)
    """
    paired = np.isfinite(change)
    if paired.sum() < FEWEST_PAIRS:
        raise Refusal("change", f"at least {FEWEST_PAIRS} matched defects are needed, not {paired.sum()}")
    joints, joint = np.unique(joint, return_inverse=True)
    scatter = _scatter(change[paired], joint[paired], math.sqrt(2) * depth_sd)
    error = min(scatter, math.sqrt(2) * depth_sd)
    # A lone fast pit must not make its joint fast, nor a fast joint be taken for lone pits.
    typical = _medians(change[paired], joint[paired], len(joints))[joint]
    lone = paired & (change - typical > _BEYOND * scatter) & (least - typical > _BEYOND * error)
    used = paired & ~lone
    counts = np.bincount(joint[used], minlength=len(joints))
    means = np.bincount(joint[used], change[used], len(joints)) / np.maximum(counts, 1)
    spans = _fast(means, counts, scatter)
    pools = np.zeros(len(joints), dtype=np.intp)
    for number, (first, last) in enumerate(spans, 1):
        pools[first : last + 1] = number
    level, level_variance = np.zeros((2, len(spans) + 1))
    of_joint, joint_variance = np.zeros((2, len(joints)))
    for number in range(len(spans) + 1):
        own = pools == number
        level[number], level_variance[number], of_joint[own], joint_variance[own] = _shrink(
            means[own], counts[own], scatter
        )
    for (first, last), fast in zip(spans, level[1:].tolist(), strict=True):
        # A stretch's ends are uncertain, so a joint beside it shares its rate unless that is unlikely.
        for beside in (np.arange(first - 1, -1, -1)[:_FRINGE], np.arange(last + 1, len(joints))[:_FRINGE]):
            odds = counts[beside] * (fast - level[0]) * (means[beside] - (fast + level[0]) / 2) / scatter**2
            doubtful = beside[np.minimum.accumulate(np.cumsum(odds)) > -_CONVINCING]
            of_joint[doubtful] = np.maximum(of_joint[doubtful], fast)
    expected = of_joint[joint].clip(min=0)
    of_pit = np.maximum(scatter**2 - error**2, (_LEAST_VARIATION * expected) ** 2)
    trust = np.where(used, of_pit / (of_pit + error**2), 0.0)
    mean = (expected + trust * (np.nan_to_num(change) - expected)).clip(min=0)
    variance = (1 - trust) * of_pit + (1 - trust) ** 2 * joint_variance[joint]
    beyond = least - expected > _BEYOND * np.sqrt(error**2 + joint_variance[joint] * (counts[joint] > 0))
    # A defect with no partner may only have been missed, so it must be deep by the tools' stated error too.
    beyond &= paired | (least - expected > _MISSED * depth_sd)
    mean = np.where(beyond, np.fmax(change, least), mean)
    sd = np.sqrt(np.where(beyond, error**2, variance))
    z, sure = ndtri(confidence), -ndtri(_FALSE_ALARM / len(change))
    proven = np.fmax(
        (level - 2.33 * np.sqrt(level_variance))[pools[joint]], np.where(beyond, least - sure * error, 0)
    )
    stretches = (
        Stretch(int(joints[first]), int(joints[last]), int(counts[first : last + 1].sum()), rate / years)
        for (first, last), rate in zip(spans, level[1:].tolist(), strict=True)
    )
    usual = (pools[joint] == 0) & ~beyond
    # True rates are skewed, as a gamma law is; a pit's own rate errs only as the tools do.
    skew = np.where(beyond, 0, 2 * sd / np.maximum(mean, 2 * sd + 1e-12))
    upper = (mean + (z + (z * z - 1) / 6 * skew) * sd).clip(min=0) / years
    return Rates(
        mean / years,
        sd / years,
        upper,
        proven.clip(min=0) / years,
        beyond,
        float(level[0]) / years,
        float(np.median(upper[usual] if usual.any() else upper)),
        error,
        int(paired.sum()),
        tuple(stretches),
    )


def _medians(values: Floats, joint: Indices, size: int) -> Floats:
    """Each joint's median; the line's for a joint with fewer than three values."""
    counts, ranked = np.bincount(joint, minlength=size), values[np.lexsort((values, joint))]
    middle = (np.cumsum(counts) - counts + (counts - 1) // 2).clip(0, len(values) - 1)
    return np.where(counts >= 3, ranked[middle], np.median(values))


def _scatter(change: Floats, joint: Indices, stated: float) -> float:
    """The SD between neighbours, which a fast stretch does not inflate, with outlying pits drawn in."""
    order = np.argsort(joint, kind="stable")
    steps, inside = abs(np.diff(change[order])) / math.sqrt(2), np.diff(joint[order]) == 0
    steps = steps[inside] if inside.sum() >= 30 else steps
    held = np.minimum(steps, 3.5 * max(1.4826 * float(np.median(steps)), _LEAST_ERROR))
    variance = (float(held @ held) + _PRIOR_PAIRS * stated**2) / (len(steps) + _PRIOR_PAIRS)
    return max(math.sqrt(variance), _LEAST_ERROR)


def _between(means: Floats, noise: Floats) -> float:
    """The variance between joints, by DerSimonian and Laird's moments."""
    if len(means) < 2:
        return 0.0
    weights = 1 / noise
    excess = weights @ (means - np.average(means, weights=weights)) ** 2 - (len(means) - 1)
    return max(float(excess / (weights.sum() - weights @ weights / weights.sum())), 0.0)


def _shrink(means: Floats, counts: Indices, scatter: float) -> tuple[float, float, Floats, Floats]:
    """The mean of some joints and its variance, then each joint's own."""
    seen = counts > 0
    noise = scatter**2 / np.maximum(counts, 1)
    between = _between(means[seen], noise[seen])
    weights = seen / (between + noise)
    level, variance = float(np.average(means, weights=weights)), 1 / float(weights.sum())
    trust = between * weights
    return (
        level,
        variance,
        level + trust * (means - level),
        (1 - trust) * between + (1 - trust) ** 2 * variance,
    )


def _fast(means: Floats, counts: Indices, scatter: float) -> list[tuple[int, int]]:
    """The first and last joint of each stretch that stands out from the rest, in windows of every size."""
    seen = np.flatnonzero(counts)
    means, noise = means[seen], scatter**2 / counts[seen]
    if (size := len(seen)) < 4:
        return []
    # Between neighbours, since the stretches that are sought would inflate the variance over the line.
    pair_noise = noise[1:] + noise[:-1]
    steps = np.diff(means) ** 2 / pair_noise
    steps = np.minimum(steps, 25 * max(float(np.median(steps)), 0.45))
    weights = 1 / (noise + max(float((steps - 1).sum() / (2 / pair_noise).sum()), 0.0))
    widths = np.unique(np.geomspace(1, size // 2, 40).round().astype(int)).tolist()
    needed, free = -ndtri(_FALSE_ALARM / (3 * size)), np.ones(size, dtype=bool)
    for _ in range(_MOST_STRETCHES):
        sums = np.cumsum(
            np.pad([free * weights, free * weights * means, ~free, counts[seen]], ((0, 0), (1, 0))), axis=1
        )
        best = needed, 0, 0
        for width in widths:
            weight, total, taken, pairs = sums[:, width:] - sums[:, :-width]
            rest = np.maximum(sums[0, -1] - weight, 1e-9)
            with np.errstate(all="ignore"):
                score = (total / weight - (sums[1, -1] - total) / rest) / np.sqrt(1 / weight + 1 / rest)
            score = np.where((taken == 0) & (pairs >= FEWEST_PAIRS) & (width < free.sum()), score, 0)
            best = max(best, (float(score.max()), int(score.argmax()), width))
        _, first, width = best
        if not width:
            break
        free[first : first + width] = False
    edges = np.flatnonzero(np.diff(free, prepend=True, append=True)).reshape(-1, 2)
    return [(int(seen[first]), int(seen[after - 1])) for first, after in edges]
