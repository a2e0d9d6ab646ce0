"""What a random sample says of a finite lot, such as a bundle, without assuming any law."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import bdtr, betaincinv, betaln

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Refusal

# A chance that equals the risk, as 1/20 does at 95 %, must not miss it by rounding.
_ROUNDING = 1e-9


def units_worse(inspected: int, total: int, confidence: float) -> int:
    """At most this many of `total` units are worse than the worst of `inspected`, drawn at random.

    It is the least K with C(N − K − 1, n) / C(N, n) ≤ 1 − confidence: the chance that a sample of n misses
    all of the worst K + 1.

    >>> units_worse(30, 500, 0.95), units_worse(500, 500, 0.95)
    (46, 0)
    """
    inspected, total = checks.counted("inspected", inspected, 1), checks.counted("total", total, 1)
    if total < inspected:
        raise Refusal("total", f"{total:,} is fewer than the {inspected:,} inspected")
    risk = math.log1p(-checks.confidence(confidence)) + _ROUNDING
    return _least(0, total - inspected, lambda worse: _log_missed(inspected, worse + 1, total) <= risk)


def units_to_read(worse: int, total: int, confidence: float) -> int:
    """The least sample for which `units_worse` is no more than `worse`.

    >>> units_to_read(46, 500, 0.95)
    30
    """
    worse, total = checks.counted("worse", worse, 0), checks.counted("total", total, 1)
    risk = math.log1p(-checks.confidence(confidence)) + _ROUNDING
    return _least(1, total, lambda inspected: _log_missed(inspected, worse + 1, total) <= risk)


def share_bound(found: int, inspected: int, confidence: float) -> float:
    """Clopper and Pearson's upper limit of a share, of which `found` were among those inspected.

    >>> round(share_bound(0, 30, 0.95), 4)
    0.095
    """
    return 1.0 if found >= inspected else float(betaincinv(found + 1, inspected - found, confidence))


def safe_rank(inspected: int, share: float, confidence: float) -> int:
    """The last rank, counting the worst as 1, whose reading bounds the value that this share is worse than.

    It is 0 where the sample is too small for even its worst reading to do so.

    >>> safe_rank(28, 0.1, 0.95), safe_rank(29, 0.1, 0.95), safe_rank(100, 0.1, 0.95)
    (0, 1, 5)
    """
    return int((bdtr(np.arange(inspected), inspected, share) <= 1 - confidence).sum())


def _log_missed(inspected: int, marked: int, total: int) -> float:
    """The log of the chance that a sample holds none of the marked units. It is symmetric in the two."""
    fewer, more = sorted((inspected, marked))
    if fewer + more > total:
        return -math.inf
    return float(betaln(total - fewer + 1, fewer) - betaln(total - more - fewer + 1, fewer))


def _least(low: int, high: int, enough: Callable[[int], bool]) -> int:
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle + 1, high)
    return low
