"""Features as patches on a pipe's surface: metres along it, and hours around it from the top."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats

Indices = NDArray[np.intp]

_CELL = 0.25  # Metres along, by one hour around.
_LONGEST = 30.0


@dataclass(frozen=True)
class Patches:
    """Centres and half sizes. A patch whose `clock` is NaN may lie anywhere around the pipe."""

    centre: Floats
    half_length: Floats
    clock: Floats
    half_width: Floats

    def __len__(self) -> int:
        return len(self.centre)

    def take(self, rows: Indices | NDArray[np.bool_]) -> "Patches":
        return Patches(self.centre[rows], self.half_length[rows], self.clock[rows], self.half_width[rows])

    def grown(self, along: Floats | float, around: Floats | float) -> "Patches":
        """With this much added to every edge."""
        return Patches(self.centre, self.half_length + along, self.clock, self.half_width + around)

    @property
    def start(self) -> Floats:
        return self.centre - self.half_length

    @property
    def end(self) -> Floats:
        return self.centre + self.half_length


def patches(start: Floats, length: Floats, clock: Floats, width: Floats, diameter: Floats | float) -> Patches:
    """From upstream edges in metres and sizes in mm. A feature with no width is as wide as it is long.

    >>> found = patches(np.array([10.0]), np.array([200.0]), np.array([6.0]), np.array([np.pi * 100]), 600)
    >>> found.centre, found.half_width
    (array([10.1]), array([1.]))
    """
    length = np.nan_to_num(length).clip(min=0)
    hours = 6 * np.where(width >= 0, width, length) / (np.pi * diameter)
    return Patches(start + length / 2000, length / 2000, clock, np.nan_to_num(hours).clip(max=6))


def turn(hours: Floats) -> Floats:
    """A difference of clock positions, from −6 to 6."""
    return (hours + 6) % 12 - 6


def gaps(first: Patches, second: Patches) -> tuple[Floats, Floats]:
    """Between the edges of each pair, along and around; negative where they overlap."""
    along = abs(first.centre - second.centre) - first.half_length - second.half_length
    around = np.nan_to_num(abs(turn(first.clock - second.clock))) - first.half_width - second.half_width
    return along, around


def spread(first: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Several ranges end to end: which range each value is of, and the value.

    >>> spread(np.array([5, 0]), np.array([2, 1]))
    (array([0, 0, 1]), array([5, 6, 0]))
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (first - np.cumsum(counts) + counts)[owner]


def greatest_near(places: Patches, others: Patches, values: Floats) -> Floats:
    """For each place, the greatest value among the others that share a cell of the surface with it, or NaN.

    Cells are 0.25 m by one hour, which keeps the work in step with the number of patches.
    """
    found = np.full(len(places), np.nan)
    if len(others) and len(places):
        owner, cells = _cells(others)
        painted, which = np.unique(cells, return_inverse=True)
        greatest = np.full(len(painted), np.nan)
        np.fmax.at(greatest, which, values[owner])
        owner, cells = _cells(places)
        at = np.searchsorted(painted, cells).clip(max=len(painted) - 1)
        np.fmax.at(found, owner, np.where(painted[at] == cells, greatest[at], np.nan))
    return found


def touching(first: Patches, second: Patches) -> tuple[Indices, Indices]:
    """Every pair that overlaps. It suits a few of the first among many of the second."""
    (ours, our_cells), (theirs, their_cells) = _cells(first), _cells(second)
    order = np.argsort(their_cells, kind="stable")
    low = np.searchsorted(their_cells[order], our_cells, "left")
    high = np.searchsorted(their_cells[order], our_cells, "right")
    owner, at = spread(low, high - low)
    one, other = np.divmod(np.unique(ours[owner] * len(second) + theirs[order[at]]), max(len(second), 1))
    met = np.maximum(*gaps(first.take(one), second.take(other))) <= 1e-9
    return one[met], other[met]


def _cells(each: Patches) -> tuple[Indices, Indices]:
    half = np.minimum(each.half_length, _LONGEST / 2)
    low, high = (np.floor((each.centre + sign * half) / _CELL).astype(np.intp) for sign in (-1, 1))
    reach = np.where(np.isnan(each.clock), 6, each.half_width)
    left, right = (np.floor(np.nan_to_num(each.clock) + sign * reach).astype(np.intp) for sign in (-1, 1))
    owner, ring = spread(low, high - low + 1)
    strip, hour = spread(left[owner], np.minimum(right - left + 1, 12)[owner])
    return owner[strip], 12 * ring[strip] + hour % 12
