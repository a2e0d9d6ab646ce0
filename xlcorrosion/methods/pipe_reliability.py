"""The probability that a corroded pipe bursts or leaks, after Niño Toro. Lengths in mm, pressures in MPa.

Burst is X·(burst pressure) ≤ pressure, where X is the model error; a leak is depth ≥ wall. Nothing here
checks that a pipe is plausible: `pipe.faults` does.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri

from xlcorrosion.methods import form, model_error, monte_carlo, nataf
from xlcorrosion.methods import pipe_reliability_sampling as sampling
from xlcorrosion.methods import pipe_reliability_search as search
from xlcorrosion.methods import pipe_reliability_states as states
from xlcorrosion.methods.burst import METHODS, Method
from xlcorrosion.methods.checks import Floats, Refusal, one_of
from xlcorrosion.methods.marginals import Marginal, marginal
from xlcorrosion.methods.model_error import ModelError
from xlcorrosion.methods.nataf import Correlation, Joint

VARIABLES = states.VARIABLES

PRESSURE_BIAS, PRESSURE_COV = 1.05, 0.03  # Gumbel, of the MAOP.
STRENGTH_BIAS, STRENGTH_COV = 1.09, 0.03  # Normal, of the specified strength.
WALL_COV = 0.03
LENGTH_SD = 19.5
DEPTH_SD_RATIO = 0.078  # Of the wall: a tool good to ±10 % of it, 80 % of the time.

_CHUNK = 4096  # Defects solved together: enough to hide Python's overhead, few enough to stay in cache.


@dataclass(frozen=True)
class Reliability:
    """FORM's results for each defect, NaN where it did not converge. Sensitivities are α² and sum to 1."""

    beta: Floats
    pof: Floats
    converged: NDArray[np.bool_]
    sensitivities: dict[str, Floats]
    design_point: dict[str, Floats]


def default_variables(
    method: Method,
    diameter: ArrayLike,
    wall: ArrayLike,
    depth: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
    maop: ArrayLike,
    depth_sd: ArrayLike | None = None,
    error: ModelError | None = None,
) -> dict[str, Marginal]:
    """The default uncertainties about a measured defect, its specified strength and its MAOP."""
    error = error or model_error.published(method)
    wall = np.asarray(wall, dtype=np.float64)
    strength, pressure = np.multiply(STRENGTH_BIAS, strength), np.multiply(PRESSURE_BIAS, maop)
    laws: dict[str, tuple[str, ArrayLike, ArrayLike]] = {
        "diameter": ("fixed", diameter, 0.0),
        "wall": ("normal", wall, WALL_COV * wall),
        "depth": ("normal", depth, DEPTH_SD_RATIO * wall if depth_sd is None else depth_sd),
        "length": ("normal", length, LENGTH_SD),
        "strength": ("normal", strength, STRENGTH_COV * strength),
        "pressure": ("gumbel", pressure, PRESSURE_COV * pressure),
        "model_error": (error.distribution, error.mean, error.sd),
    }
    return {name: marginal(*law, name) for name, law in laws.items()}


def burst_probability(
    method: Method,
    diameter: ArrayLike,
    wall: ArrayLike,
    depth: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
    maop: ArrayLike,
    depth_sd: ArrayLike | None = None,
    error: ModelError | None = None,
    sampled: bool = False,
) -> Reliability:
    """FORM with the default uncertainties. Arguments broadcast, and the results have their shape.

    If `sampled`, `pof` and `beta` are corrected by importance sampling, which takes far longer.

    >>> burst_probability("b31g", 406.4, 6.4, 2.56, 225, 290, 6.5).pof.round(2)
    np.float64(0.18)
    """
    variables = default_variables(method, diameter, wall, depth, length, strength, maop, depth_sd, error)
    return _solve(
        method, *_joint(variables, ()), sampled and variables["model_error"].distribution != "fixed"
    )


def leak_probability(wall: ArrayLike, depth: ArrayLike, depth_sd: ArrayLike | None = None) -> Floats:
    """The chance that the depth has reached the wall, which is exact since both are normal by default.

    >>> leak_probability(10, [10, 9.5], 0.4).round(4)  # Φ(0) and Φ(−1)
    array([0.5   , 0.1587])
    """
    wall = np.asarray(wall, dtype=np.float64)
    spread = np.hypot(WALL_COV * wall, DEPTH_SD_RATIO * wall if depth_sd is None else depth_sd)
    return np.asarray(ndtr(np.subtract(depth, wall) / spread))


def first_order(
    method: Method, variables: Mapping[str, Marginal], correlations: Iterable[Correlation] = ()
) -> Reliability:
    """FORM for burst, with a law for each of `VARIABLES`."""
    return _solve(method, *_joint(variables, correlations), sampled=False)


def _solve(method: Method, joint: Joint, shape: tuple[int, ...], sampled: bool) -> Reliability:
    one_of("method", method, METHODS)
    beta, shares, values = np.empty(joint.size), joint.origin(), joint.origin()
    with np.errstate(all="ignore"):
        for start in range(0, joint.size, _CHUNK):
            rows = slice(start, start + _CHUNK)
            part = joint.take(rows)
            found = search.governing(method, part)
            beta[rows] = found.beta
            if sampled:  # Where the sample leaves the range of a float, FORM's figure stands.
                better = -ndtri(sampling.probability(method, part, found.point))
                beta[rows] = np.where(np.isfinite(better + found.beta), better, found.beta)
            shares[:, rows] = form.Solution(found.beta, found.alpha).importance(part)
            values[:, rows] = states.held(part.at(found.point)[0])
    failed = ~np.isfinite(beta)
    beta[failed] = shares[:, failed] = values[:, failed] = np.nan
    return Reliability(
        beta.reshape(shape),
        ndtr(-beta).reshape(shape),
        (~failed).reshape(shape),
        {name: line.reshape(shape) for name, line in zip(VARIABLES, shares, strict=True)},
        {name: line.reshape(shape) for name, line in zip(VARIABLES, values, strict=True)},
    )


def simulate(
    method: Method,
    variables: Mapping[str, Marginal],
    correlations: Iterable[Correlation] = (),
    samples: int = monte_carlo.SAMPLES,
    seed: int = 0,
) -> monte_carlo.Estimate:
    """Monte Carlo for the burst of one defect, sampling about every design point that FORM finds."""
    one_of("method", method, METHODS)
    joint = _single(variables, correlations)
    centres = search.centres(method, joint)
    return monte_carlo.simulate(partial(states.bursts, method), joint, centres, samples, seed)


def leak(variables: Mapping[str, Marginal], correlations: Iterable[Correlation] = ()) -> float:
    """FORM's chance that one defect's depth has reached the wall."""
    joint = _single(variables, correlations)
    found = form.solve(states.leak, joint)
    if found.converged[0]:
        return float(ndtr(-found.beta[0]))
    # Out of reach if, with each as far out as any probability can be, wall and depth still do not cross.
    with np.errstate(all="ignore"):
        ends = np.array([-form.FARTHEST, form.FARTHEST]) / 2
        margins = variables["wall"].at(ends)[0] - variables["depth"].at(-ends)[0]
    if (margins > 0).all() or (margins <= 0).all():
        return float(margins[0] <= 0)
    raise Refusal("variables", "FORM did not converge for a leak")


def _single(variables: Mapping[str, Marginal], correlations: Iterable[Correlation]) -> Joint:
    joint, _ = _joint(variables, correlations)
    if joint.size != 1:
        raise Refusal("variables", f"must describe one defect, not {joint.size}")
    return joint


def _joint(
    variables: Mapping[str, Marginal], correlations: Iterable[Correlation]
) -> tuple[Joint, tuple[int, ...]]:
    """The variables in order with their parameters flattened, and the shape to which those broadcast."""
    if missing := [name for name in VARIABLES if name not in variables]:
        raise Refusal("variables", f"no row gives {', '.join(missing)}")
    if all(each.distribution == "fixed" for each in variables.values()):
        raise Refusal("variables", "all are fixed, so there is no probability to find")
    shape = np.broadcast(*(part for each in variables.values() for part in (each.location, each.scale))).shape

    def flat(parameter: Floats) -> Floats:
        return parameter.reshape(()) if parameter.size == 1 else np.broadcast_to(parameter, shape).ravel()

    laws = {name: variables[name] for name in VARIABLES}
    laws = {
        name: Marginal(law.distribution, flat(law.location), flat(law.scale)) for name, law in laws.items()
    }
    return nataf.join(laws, correlations), shape
