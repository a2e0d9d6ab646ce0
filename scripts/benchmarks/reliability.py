"""FORM on 10,000 synthetic defects, through the worksheet function, against OpenTURNS on a sample of them."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from xlcorrosion import udfs
from xlcorrosion.methods.checks import Floats

from . import Measurement, best_times

DEFECTS, SAMPLE = 10_000, 100
DIAMETER, WALL, MAOP = 610.0, 8.7, 7.0

_Z = f"(l^2 / ({DIAMETER} * t))"
_DNV = f"x * 2 * t * s / ({DIAMETER} - t) * (1 - d / t) / (1 - d / t / sqrt(1 + 0.31 * {_Z})) - p"
_SHORT, _LONG = (
    f"x * 2 * t / {DIAMETER} * (s + 68.94757293) * (1 - 0.85 * d / t) / (1 - 0.85 * d / t / {folias}) - p"
    for folias in (f"sqrt(1 + 0.6275 * {_Z} - 0.003375 * {_Z}^2)", f"(3.3 + 0.032 * {_Z})")
)
# The strength, the model error's law, mean and SD, and the limit states up to and past z = 50. Each is one
# plain expression: with a condition in it OpenTURNS would fall back on slow finite differences.
CASES = {
    "dnv": (535.0, ("LogNormal", 1.0937, 0.349), (_DNV, _DNV)),
    "b31g_mod": (450.0, ("Gumbel", 1.152, 0.295), (_SHORT, _LONG)),
}


def openturns_betas(ot: Any, method: str, functions: list[Any], depths: Floats, lengths: Floats) -> Floats:
    """With symbolic gradients, shared marginals and the Abdo-Rackwitz search."""
    strength, (law, mean, sd), _ = CASES[method]
    shared = [
        ot.Normal(WALL, 0.03 * WALL),
        ot.Normal(1.09 * strength, 0.03 * 1.09 * strength),
        ot.GumbelMuSigma(1.05 * MAOP, 0.03 * 1.05 * MAOP).getDistribution(),
        getattr(ot, f"{law}MuSigma")(mean, sd).getDistribution(),
    ]
    solver = ot.AbdoRackwitz()
    betas = []
    for depth, length in zip(depths.tolist(), lengths.tolist(), strict=True):
        joint = ot.JointDistribution([*shared, ot.Normal(depth, 0.078 * WALL), ot.Normal(length, 19.5)])
        function = functions[length**2 > 50 * DIAMETER * WALL]
        event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0.0)
        solver.setStartingPoint(joint.getMean())
        analysis = ot.FORM(solver, event)
        analysis.run()
        betas.append(analysis.getResult().getGeneralisedReliabilityIndex())
    return np.array(betas)


def measure() -> Iterator[Measurement]:
    import openturns as ot  # Of the `benchmark` extra.

    generator = np.random.default_rng(1)
    depths, lengths = generator.uniform(0.1, 0.6, DEFECTS) * WALL, generator.lognormal(4.2, 0.8, DEFECTS)
    cells = [tuple((value,) for value in column.tolist()) for column in (depths, lengths)]
    for method, (strength, _, equations) in CASES.items():
        functions = [ot.SymbolicFunction(list("tspxdl"), [equation]) for equation in equations]
        for function in functions:  # Parsed and differentiated once, outside the timing.
            point = [WALL, strength, MAOP, 1, 2, 100]
            function(point), function.gradient(point)
        ours = partial(udfs.BURST_POF, method, DIAMETER, WALL, *cells, strength, MAOP)
        theirs = partial(openturns_betas, ot, method, functions, depths[:SAMPLE], lengths[:SAMPLE])
        gap = np.abs(-ndtri(np.array(ours(), dtype=float)[:SAMPLE, 0]) - theirs()).max()
        our_time, their_time = np.divide(best_times(ours, theirs, rounds=5), (DEFECTS, SAMPLE))
        yield Measurement(
            f"OpenTURNS FORM / BURST_POF per defect, {method}",
            their_time / our_time,
            at_least=100,
            detail=f"{their_time * 1e6:.0f} / {our_time * 1e6:.1f} microseconds",
        )
        yield Measurement(f"Largest difference from OpenTURNS' beta, {method}", gap, at_most=1e-4)
