"""Finding a defect's governing design point: several starts on each branch, then the branches together."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from xlcorrosion.methods import form, form_system
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.form import LimitState, Solution, dot
from xlcorrosion.methods.marginals import Rows
from xlcorrosion.methods.nataf import Joint
from xlcorrosion.methods.pipe import ROUNDING
from xlcorrosion.methods.pipe_reliability_states import (
    BRANCH_POINTS,
    DIAMETER,
    LENGTH,
    WALL,
    Piece,
    leak,
)

_REACH = 2.0  # A second start is tried if it lies within this of the first design point's distance.
_SHORT_SPAN = 0.2


@dataclass(frozen=True)
class Governing:
    """Each defect's index, and the point and normal that stand for it. All NaN where a search failed."""

    beta: Floats
    point: Floats
    alpha: Floats


@np.errstate(all="ignore")
def governing(method: Method, joint: Joint) -> Governing:
    """FORM on the whole equation, branches and all."""
    if method not in BRANCH_POINTS:
        found = _nearest(Piece(method), joint)
        return Governing(found.beta, found.point, found.alpha)
    edge, long = _branch_point(method, joint)
    own = _on_branches(method, joint, long)
    result = Governing(own.beta.copy(), own.point, own.alpha.copy())
    # The other branch is no nearer than the edge. Past this its chance is under 1e-9 of the whole.
    reach = np.sqrt(own.beta**2 + 42) if method == "b31g" else np.abs(own.beta)
    if len(rows := np.flatnonzero(edge.beta < reach)):
        other = _on_branches(method, joint.take(rows), ~long[rows])
        combine = _weighed if method == "b31g" else _nearer
        both = combine(own.take(rows), other, edge.take(rows))
        result.beta[rows], result.point[:, rows], result.alpha[:, rows] = both.beta, both.point, both.alpha
    return result


@np.errstate(all="ignore")
def centres(method: Method, joint: Joint) -> Floats:
    """Every design point found for one defect, as columns: where a simulation should look."""
    points = [governing(method, joint).point]
    if method in BRANCH_POINTS:
        edge, long = _branch_point(method, joint)
        other = _on_branches(method, joint, ~long)
        points.append(form_system.nearest(_facing(other, np.sign(other.beta)), edge))
    piece = Piece(method, method in BRANCH_POINTS and bool(long[0]))
    first = _first(piece, joint)
    points += [first.point, *(found.point for _, found in _further(piece, joint, first))]
    stacked = np.hstack(points)
    return np.unique(stacked[:, np.isfinite(stacked).all(axis=0)].round(1), axis=1)


def _lengthened(joint: Joint, by: Floats | float) -> Floats:
    """The point at which the length alone has moved by this many standard deviations."""
    z = joint.origin()
    z[LENGTH] = by
    return z if joint.factor is None else joint.factor[LENGTH][:, None] * z[LENGTH]


def _first(piece: Piece, joint: Joint) -> Solution:
    # At no length the slope in length is zero, and a search that began there would never leave.
    return form.solve(piece.by_pressure, joint, _lengthened(joint, 0.5))


def _further(piece: Piece, joint: Joint, first: Solution) -> list[tuple[Rows, Solution]]:
    """Searches towards the other ways of crossing the limit, for the rows where they are within reach."""
    found: list[tuple[Rows, Solution]] = []

    def search(state: LimitState, start: Floats, wanted: NDArray[np.bool_]) -> None:
        if len(rows := np.flatnonzero(wanted)):
            found.append((rows, form.solve(state, joint.take(rows), start[:, rows], rounds=80)))

    reach = np.where(first.converged, np.abs(first.beta) + _REACH, form.FARTHEST)
    through = form.solve(leak, joint, rounds=40)
    start = 0.9 * through.point + _lengthened(joint, 1.0)
    search(piece.by_depth if piece.has_cliff else piece.by_pressure, start, through.beta < reach)
    if (failing := ~(first.beta > 0)).any():
        x, slopes = joint.at(joint.origin())
        shorter = (_SHORT_SPAN * np.sqrt(x[DIAMETER] * x[WALL]) - x[LENGTH]) / slopes[LENGTH]
        search(piece.by_pressure, _lengthened(joint, shorter), failing & (np.abs(shorter) < reach))
        search(piece.by_pressure, joint.origin() - np.nan_to_num(through.alpha), failing)
    return found


def _nearest(piece: Piece, joint: Joint) -> Solution:
    """The nearest of the design points that the starts lead to."""
    best = _first(piece, joint)
    for rows, found in _further(piece, joint, best):
        nearer = found.converged & ~(np.abs(best.beta[rows]) <= np.abs(found.beta))
        chosen = np.arange(joint.size)[rows][nearer]
        best.beta[chosen], best.alpha[:, chosen] = found.beta[nearer], found.alpha[:, nearer]
    return best


def _on_branches(method: Method, joint: Joint, long: NDArray[np.bool_]) -> Solution:
    result = Solution(np.empty(joint.size), joint.origin())
    for branch in (False, True):
        if len(rows := np.flatnonzero(np.equal(long, branch))):
            found = _nearest(Piece(method, branch), joint.take(rows))
            result.beta[rows], result.alpha[:, rows] = found.beta, found.alpha
    return result


def _branch_point(method: Method, joint: Joint) -> tuple[Solution, NDArray[np.bool_]]:
    """The half-space of the branch that the median defect is not on, and whether that defect is long.

    Its index is NaN where the branch point is out of reach.
    """
    piece = Piece(method)
    x, _ = joint.at(joint.origin())
    long = x[LENGTH] ** 2 > BRANCH_POINTS[method] * x[DIAMETER] * x[WALL] * (1 + ROUNDING)
    return _facing(form.solve(piece.branch_point, joint, rounds=30), np.where(long, -1.0, 1.0)), long


def _facing(plane: Solution, sign: Floats | float) -> Solution:
    """The same half-space where the sign is 1, and its complement where it is −1."""
    return Solution(sign * plane.beta, sign * plane.alpha)


def _weighed(own: Solution, other: Solution, edge: Solution) -> Governing:
    """Across a jump: the sum, over the branches, of the chance of being on one and failing by it."""
    parts = ((own, _facing(edge, -1.0)), (other, edge))
    failure = [form_system.both(*part) for part in parts]
    beta = -ndtri(failure[0] + failure[1])
    if len(rows := np.flatnonzero(~(beta > 0))):  # Near certainty, survival is what keeps its digits.
        survival = [form_system.both(_facing(one.take(rows), -1.0), side.take(rows)) for one, side in parts]
        beta[rows] = ndtri(survival[0] + survival[1])
    first = failure[0] >= failure[1]
    plane = Solution(np.where(first, own.beta, other.beta), np.where(first, own.alpha, other.alpha))
    point = form_system.nearest(
        _facing(plane, np.sign(plane.beta)), _facing(edge, np.where(first, -1.0, 1.0))
    )
    return Governing(beta, point, plane.alpha)


def _nearer(own: Solution, other: Solution, edge: Solution) -> Governing:
    """Across a kink: the nearer of the branches' design points, each kept to its own side."""
    sign = np.where(own.beta < 0, -1.0, 1.0)
    here = form_system.nearest(_facing(own, sign), _facing(edge, -1.0))
    there = form_system.nearest(_facing(other, sign), edge)
    first = dot(here, here) <= dot(there, there)
    point = np.where(first, here, there)
    return Governing(sign * np.sqrt(dot(point, point)), point, np.where(first, own.alpha, other.alpha))
