"""What like locations say together: how thin an unmeasured spot may be, and which corrode unlike the rest."""

import math
from collections.abc import Sequence
from statistics import median

from xlcorrosion.methods import gumbel, gumbel_exact
from xlcorrosion.methods.checks import Refusal

FEWEST = 8
_SPREADS = 3.5  # Iglewicz and Hoaglin's threshold for the modified z-score.
_SD_PER_MAD = 1.4826


def thinnest_spot(walls: Sequence[float], spots: int, confidence: float) -> float:
    """The exact Gumbel prediction bound for the thinnest of `spots` like places, the measured included.

    It takes the measured as a fair sample of them. 0 means that the sample cannot rule out a leak.

    >>> round(thinnest_spot([7.1, 7.0, 6.8, 7.2, 6.9, 7.05, 6.6, 7.15], 8, 0.95), 2)
    6.6
    """
    if len(walls) < FEWEST:
        raise Refusal("walls", f"at least {FEWEST} are needed, not {len(walls)}")
    return max(gumbel_exact.worst_bound(gumbel.fit(walls), spots, confidence), 0.0)


def unlike(rates: Sequence[float], resolution: float) -> list[int]:
    """The indexes of the rates that stand far above the rest; none among fewer than `FEWEST`.

    `resolution` is the rate that gauge error alone could give. With x = ln(rate + resolution), a rate stands
    out when x is above the median by 3.5 robust standard deviations, and by ln 2. The median and its absolute
    deviation are not moved by the few that stand out, so two such locations do not hide each other.

    >>> unlike([0.05, 0.06, 0.04, 0.05, 0.45, 0.07, 0.05, 0.06], 0.05)
    [4]
    """
    if len(rates) < FEWEST:
        return []
    logs = [math.log(rate + max(resolution, 1e-6)) for rate in rates]
    centre = median(logs)
    reach = max(_SPREADS * _SD_PER_MAD * median(abs(each - centre) for each in logs), math.log(2))
    return [index for index, each in enumerate(logs) if each - centre > reach]
