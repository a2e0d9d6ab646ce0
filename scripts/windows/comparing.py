"""Whether Windows got the figures that Linux did."""

import math
from collections.abc import Iterator
from typing import Any

# The two systems' maths libraries round their last bit differently. A search for a maximum finds its place
# only to the square root of that, about 1e-8, which is a larger part of a fitted shape near zero.
RELATIVE = 1e-5
_ROUNDING_NOISE = 1e-12


def leaves(value: Any, place: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict | list) and value:
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(part, f"{place}/{key}")
    else:
        yield place, value


def compare(windows: Any, linux: Any) -> tuple[list[str], str]:
    """The differences between two JSON values, and a summary. Text must be the same to the letter."""
    ours, theirs = dict(leaves(windows)), dict(leaves(linux))
    differences = [f"{place} is on one system only" for place in sorted(ours.keys() ^ theirs.keys())]
    numbers, worst = 0, 0.0
    for place in sorted(ours.keys() & theirs.keys()):
        one, other = ours[place], theirs[place]
        if type(one) in (int, float) and type(other) in (int, float):
            numbers += 1
            same = math.isclose(one, other, rel_tol=RELATIVE)
            if same and one != other:
                worst = max(worst, abs(one - other) / max(abs(one), abs(other)))
            # What should be zero may be left as noise; but a tiny probability is compared like any number.
            same = same or (one * other <= 0 and abs(one - other) < _ROUNDING_NOISE)
        else:
            same = one == other
        if not same:
            differences.append(f"{place} is {one!r} on Windows and {other!r} on Linux")
    return differences, f"{numbers:,} numbers, which differ from Linux's by at most {worst:.0e} of their size"
