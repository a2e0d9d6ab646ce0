"""Burst pressures through the worksheet function, against the pipeline-integrity package.

Only the time is compared, since that package takes another flow stress. Both sides start from plain numbers.
"""

from collections.abc import Iterator

import numpy as np
from pipeline_integrity.method.asme.b31g_2012 import Context
from pipeline_integrity.pipe import Pipe
from pipeline_material import PipeMaterial

from xlcorrosion import udfs

from . import Measurement, best_times

DEFECTS = 10_000
DIAMETER, WALL, SMYS, SMTS = 406.4, 6.4, 290.0, 415.0


def measure() -> Iterator[Measurement]:
    random = np.random.default_rng(1)
    depths = (WALL * random.uniform(0.05, 0.8, DEFECTS)).tolist()
    lengths = random.uniform(10, 600, DEFECTS).tolist()
    columns = [tuple((value,) for value in values) for values in (depths, lengths)]
    steel = PipeMaterial("X42", SMYS)
    steel.smts = SMTS

    def our_pressures() -> list[list[object]]:
        cells: list[list[object]] = udfs.BURST_B31G_MOD(DIAMETER, WALL, *columns, SMYS)
        return cells

    def their_pressures() -> list[float]:
        pipe = Pipe(12_000, DIAMETER, WALL, steel, 6.0)
        return [
            Context(pipe.add_metal_loss(0, length, 0, 10, depth)).get_press_fail(is_mod=True)
            for depth, length in zip(depths, lengths, strict=True)
        ]

    if sum(isinstance(cell, float) for (cell,) in our_pressures()) != DEFECTS:
        raise RuntimeError("BURST_B31G_MOD did not give a pressure for every defect")
    ours, theirs = best_times(our_pressures, their_pressures, rounds=10)
    yield Measurement(
        f"pipeline-integrity / BURST_B31G_MOD, {DEFECTS:,} defects",
        theirs / ours,
        at_least=10,
        detail=f"{theirs / DEFECTS * 1e6:.1f} / {ours / DEFECTS * 1e6:.2f} microseconds a defect",
    )
