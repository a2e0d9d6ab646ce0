"""A new Python's first formula, started as the add-in starts it, against importing NumPy and xlwings alone.

xlwings imports Matplotlib where it is installed, which the add-in prevents. The last ratio takes that
saving from both sides, and so shows what SciPy and our own modules cost.
"""

import shlex
import subprocess
import sys
import time
from collections.abc import Iterator

from xlcorrosion.hosts.excel.vba import launch_command, module_source

from . import Measurement

_ROUNDS = 7
_ALONE = "import numpy, xlwings"
_FIRST = "from xlcorrosion import udfs; assert 0 < udfs.GUMBEL_UCL([1.31, 1.12, 1.25, 1.4, 1.18], 0.8) < 1"
_EVERY = "from xlcorrosion.udfs import *"


def _seconds(program: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-P", "-c", program], check=True)
    return time.perf_counter() - start


def measure() -> Iterator[Measurement]:
    launch = shlex.split(launch_command("python", module_source()))[-1].partition("xlwings.serve(")[0]
    programs = (_ALONE, _FIRST, launch + _FIRST, launch + _EVERY, launch + _ALONE)
    turns = [[_seconds(program) for program in programs] for _ in range(_ROUNDS)]
    alone, in_python, first, every, lean = map(min, zip(*turns, strict=True))
    for name, ours, theirs, target in (
        ("First GUMBEL_UCL / importing NumPy and xlwings", first, alone, 1.5),
        ("The same, loading every function", every, alone, 1.5),
        ("The same, from a Python script", in_python, alone, None),
        ("First GUMBEL_UCL / those imports without Matplotlib", first, lean, None),
    ):
        yield Measurement(name, ours / theirs, at_most=target, detail=f"{ours:.2f} / {theirs:.2f} s")
