"""The first-order reliability method, for many problems at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.marginals import Rows
from xlcorrosion.methods.nataf import Joint

LimitState = Callable[[Floats], tuple[Floats, Floats]]
"""g and its gradient in the variables. Failure is g ≤ 0; NaN marks a point outside the function's domain."""

FARTHEST = 37.0  # Past this index a probability is too small for a floating-point number.
_TOLERANCE = 1e-5  # On the design point. The error in β is about its square.
_PLAIN_ROUNDS = 6
_LONGEST_STEP = 10.0
_SHORTEST_SHARE = 1e-9
_PENALTY = 4.0


@dataclass(frozen=True)
class Solution:
    """The signed index of each problem, and the unit normal `alpha` that points into failure in standard
    normal space, where the design point is beta·alpha. Both are NaN where the search did not converge.
    """

    beta: Floats
    alpha: Floats

    @property
    def converged(self) -> NDArray[np.bool_]:
        return np.isfinite(self.beta)

    @property
    def point(self) -> Floats:
        return self.beta * self.alpha

    def take(self, rows: Rows) -> "Solution":
        return Solution(self.beta[rows], self.alpha[:, rows])

    def importance(self, joint: Joint) -> Floats:
        """Each variable's share, α². Under correlation α is first turned back to the variables' own axes,
        so that the shares do not depend on their order.
        """
        squares = (self.alpha if joint.factor is None else np.linalg.solve(joint.factor.T, self.alpha)) ** 2
        return np.asarray(squares / squares.sum(axis=0))


def dot(first: Floats, second: Floats) -> Floats:
    """The scalar product of each pair of columns."""
    return np.asarray(np.einsum("ij,ij->j", first, second))


def evaluate(state: LimitState, joint: Joint, u: Floats) -> tuple[Floats, Floats]:
    """g and its gradient in standard normal space."""
    values, slopes = joint.at(u)
    g, gradient = state(values)
    slopes *= gradient
    return g, slopes if joint.factor is None else joint.factor.T @ slopes


@np.errstate(all="ignore")
def solve(state: LimitState, joint: Joint, start: Floats | None = None, rounds: int = 200) -> Solution:
    """The point of g = 0 locally nearest the origin, by Hasofer-Lind-Rackwitz-Fiessler steps.

    A step goes to the nearest point of the tangent plane, and is halved until it lowers the augmented
    Lagrangian ½|u|² + μg + ½cg². Problems still open after a few rounds lie on a curved surface, where
    plain steps crawl or swing, so theirs are corrected by a BFGS estimate of the curvature. Each round
    evaluates g once, for the open problems only. β is negative when the origin has already failed.

    >>> from xlcorrosion.methods import marginals, nataf
    >>> resistance, load = marginals.marginal("normal", 20, 3), marginals.marginal("normal", 10, 4)
    >>> pair = nataf.join({"resistance": resistance, "load": load})
    >>> solve(lambda x: (x[0] - x[1], np.array([[1.0], [-1.0]])), pair).beta.round(9)
    array([2.])
    """
    u = joint.origin() if start is None else start
    found = Solution(np.full(joint.size, np.nan), np.full(u.shape, np.nan))
    rows, share = np.arange(joint.size), np.ones(joint.size)
    g, gradient = evaluate(state, joint, u)
    inverse: Floats | None = None
    for count in range(rounds):
        steepness = dot(gradient, gradient)
        multiplier = (g - dot(gradient, u)) / steepness
        step = -multiplier * gradient - u
        length, radius = dot(step, step), dot(u, u)
        going = (length > _TOLERANCE**2) & (share > _SHORTEST_SHARE) & (radius < FARTHEST**2)
        if not going.all() or not len(rows):
            done = np.flatnonzero((length <= _TOLERANCE**2) & (radius < FARTHEST**2))
            norm = np.sqrt(steepness[done])
            found.beta[rows[done]] = multiplier[done] * norm
            found.alpha[:, rows[done]] = gradient.take(done, axis=1) / -norm
            if not len(keep := np.flatnonzero(going)):
                break
            joint = joint.take(keep)
            rows = rows[keep]
            u, g, gradient, step, share, steepness, multiplier, length, radius = (
                each.take(keep, axis=-1)
                for each in (u, g, gradient, step, share, steepness, multiplier, length, radius)
            )
            inverse = None if inverse is None else inverse.take(keep, axis=-1)
        if count == _PLAIN_ROUNDS:
            inverse = np.repeat(np.eye(len(u))[:, :, None], len(rows), axis=2)
        pull, descent = step, length
        if inverse is not None:
            bent_u, bent_gradient = _times(inverse, u), _times(inverse, gradient)
            multiplier = (g - dot(gradient, bent_u)) / dot(gradient, bent_gradient)
            step, pull = -multiplier * bent_gradient - bent_u, -multiplier * gradient - u
            length, descent = dot(step, step), dot(step, pull)

        share = np.minimum(share, _LONGEST_STEP / np.sqrt(length))
        move = share * step
        trial = u + move
        new_g, new_gradient = evaluate(state, joint, trial)
        penalty = _PENALTY / steepness
        change = (dot(trial, trial) - radius) / 2 + (new_g - g) * (multiplier + penalty * (new_g + g) / 2)
        better = change <= 1e-13 - 0.1 * share * (descent + penalty * g * g)
        if inverse is not None:
            _learn(inverse, move, move + multiplier * (new_gradient - gradient), share * pull, better)
        if len(back := np.flatnonzero(~better)):
            trial[:, back], new_g[back], new_gradient[:, back] = u[:, back], g[back], gradient[:, back]
        u, g, gradient, share = trial, new_g, new_gradient, np.where(better, 1.0, share / 2)
    return found


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.einsum("ijk,jk->ik", matrices, vectors))


def _learn(inverse: Floats, move: Floats, turn: Floats, expected: Floats, taken: NDArray[np.bool_]) -> None:
    """Update the inverse Hessians by BFGS, with Powell's damping to keep them positive definite."""
    seen, foreseen = dot(move, turn), dot(move, expected)
    weight = np.where(seen < 0.2 * foreseen, 0.8 * foreseen / (foreseen - seen), 1.0)
    turn = np.where(taken, weight * turn + (1 - weight) * expected, 0.0)
    scaled = np.where(taken, move / dot(move, turn), 0.0)
    bent = _times(inverse, turn)
    half = scaled[:, None] * ((move + scaled * dot(turn, bent)) / 2 - bent)
    inverse += half
    inverse += half.transpose(1, 0, 2)
