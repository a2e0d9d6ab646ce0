"""The real command, timed and with its memory watched."""

import contextlib
import subprocess
import sys
import time
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import psutil

from ._workbooks import AS_OF


@dataclass(frozen=True)
class Run:
    """`memory` is the resident bytes of the run's largest process, by time of day."""

    seconds: float
    memory: dict[float, int]

    def peak(self, until: float) -> int:
        return max(size for moment, size in self.memory.items() if moment <= until)


def report(
    site: Path,
    out: Path,
    formats: str,
    jobs: int | None = None,
    sample_seconds: float = 0.25,
    day: date = AS_OF,
) -> Run:
    command = [sys.executable, "-m", "xlcorrosion", "report", str(site), "--out", str(out)]
    command += ["--format", formats, "--as-of", day.isoformat(), *(["--jobs", str(jobs)] if jobs else [])]
    log, memory = out.with_suffix(".log"), {}
    with log.open("wb") as output:
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output) as process:
            while process.returncode is None:
                memory[time.time()] = _largest(process.pid)
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(sample_seconds)
        seconds = time.perf_counter() - start
    if process.returncode:
        said = log.read_text(encoding="utf-8", errors="replace")[-2000:]
        raise RuntimeError(f"xlcorrosion report exited with {process.returncode}:\n{said}")
    return Run(seconds, memory)


def _largest(pid: int) -> int:
    sizes = [0]
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        sizes.extend(each.memory_info().rss for each in (parent, *parent.children(recursive=True)))
    return max(sizes)
