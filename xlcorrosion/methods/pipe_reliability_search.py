"""Finding a defect's governing design point: several starts on each branch, then the branches together."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from xlcorrosion.methods import form, form_system
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.form import LimitState, Solution, dot
from xlcorrosion.methods.marginals import Rows, marginal
from xlcorrosion.methods.nataf import Joint
from xlcorrosion.methods.pipe import ROUNDING
from xlcorrosion.methods.pipe_reliability_states import (
    BRANCH_POINTS,
    DIAMETER,
    LENGTH,
    STRENGTH,
    WALL,
    Piece,
    leak,
)

_REACH = 2.0  # A second start is tried if it lies within this of the first design point's distance.
_NEGLIGIBLE = 42.0  # A branch whose squared index is greater by this adds under 1e-9 to the probability.
_SHORT_SPAN = 0.2
_UNUSED = marginal("fixed", 1.0)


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
    long = _is_long(method, joint)
    own = _on_branches(method, joint, long)
    result = Governing(own.beta.copy(), own.point, own.alpha.copy())
    if method == "b31g":
        rows, reach = np.arange(joint.size), np.sqrt(own.beta**2 + _NEGLIGIBLE)
    else:  # The branches nearly meet, so the other matters only to a design point that is close to it.
        gap, gradient = form.evaluate(Piece(method).branch_point, _geometry(joint), own.point)
        rows = np.flatnonzero(np.where(long, -gap, gap) < _REACH * np.sqrt(dot(gradient, gradient)))
        reach = np.abs(own.beta) + _REACH
    edge = _edge(method, joint.take(rows), long[rows])
    near = edge.beta < reach[rows]
    if len(rows := rows[near]):
        other = _on_branches(method, joint.take(rows), ~long[rows])
        both = (_weighed if method == "b31g" else _nearer)(own.take(rows), other, edge.take(near))
        result.beta[rows], result.point[:, rows], result.alpha[:, rows] = both.beta, both.point, both.alpha
    return result


@np.errstate(all="ignore")
def centres(method: Method, joint: Joint) -> Floats:
    """Every design point found for one defect, as columns: where a simulation should look."""
    points = [governing(method, joint).point]
    if method in BRANCH_POINTS:
        edge = _edge(method, joint, long := _is_long(method, joint))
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

    distance = np.where(first.converged, np.abs(first.beta), form.FARTHEST)
    through = form.solve(leak, _geometry(joint), rounds=40)
    deep = 0.9 * through.point + _lengthened(joint, 1.0)
    if piece.has_cliff:
        search(piece.by_depth, deep, through.beta < 1.3 * distance + _REACH)
    else:
        search(piece.by_pressure, deep, through.beta < distance + 1)
    # A short defect loses little by depth or by length alone, and much by both.
    longer = _lengthened(joint, np.minimum(0.6 * distance, 8.0))
    search(piece.by_pressure, through.point + longer, (through.beta < distance) & (first.beta > 0))
    if (failing := ~(first.beta > 0)).any():
        x, slopes = joint.at(joint.origin())
        shorter = (_SHORT_SPAN * np.sqrt(x[DIAMETER] * x[WALL]) - x[LENGTH]) / slopes[LENGTH]
        search(
            piece.by_pressure, _lengthened(joint, shorter), failing & (np.abs(shorter) < distance + _REACH)
        )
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


def _geometry(joint: Joint) -> Joint:
    """The same problems without the cost of the laws that no limit state of geometry reads."""
    return replace(joint, marginals=(*joint.marginals[:STRENGTH], *[_UNUSED] * 3))


def _is_long(method: Method, joint: Joint) -> NDArray[np.bool_]:
    """Whether the median defect is on the long branch."""
    x, _ = _geometry(joint).at(joint.origin())
    return np.asarray(x[LENGTH] ** 2 > BRANCH_POINTS[method] * x[DIAMETER] * x[WALL] * (1 + ROUNDING))


def _edge(method: Method, joint: Joint, long: NDArray[np.bool_]) -> Solution:
    """The half-space of the branch that the median defect is not on; NaN where that is out of reach."""
    found = form.solve(Piece(method).branch_point, _geometry(joint), rounds=30)
    return _facing(found, np.where(long, -1.0, 1.0))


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
