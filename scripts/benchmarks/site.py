"""The nightly run, as the real command on a synthetic site."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import Measurement
from ._command import report
from ._stages import stage_seconds
from ._workbooks import MIX, write_site

WORKBOOKS = 200
_EVERY_FORMAT = "pdf,html,xlsx,json"


def measure(workbooks: int = WORKBOOKS) -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        paths = write_site(folder / "site", workbooks)
        # Stages come first, and so leave the libraries in the disk cache for every timed run alike.
        stages = list(_stages(paths[: len(MIX)]))
        yield from _with_pdf(folder, workbooks)
        yield _scaling(folder, workbooks)
        yield from stages


def _with_pdf(folder: Path, count: int) -> Iterator[Measurement]:
    site, out = folder / "site", folder / "one"
    one = report(site, out, _EVERY_FORMAT, jobs=1)
    written = _written(out, "pdf", count)
    two = report(site, folder / "two", _EVERY_FORMAT, jobs=2)
    _written(folder / "two", "pdf", count)
    again = report(site, folder / "two", _EVERY_FORMAT, jobs=2)
    yield Measurement(
        f"Rerun with nothing changed / first run, {count} workbooks",
        again.seconds / two.seconds,
        at_most=0.03,
        detail=f"{again.seconds:.2f} s / {two.seconds:.1f} s, two workers",
    )
    yield Measurement(
        "One worker / two workers",
        one.seconds / two.seconds,
        at_least=1.7,
        detail=f"{one.seconds:.1f} s / {two.seconds:.1f} s",
    )
    for workers, run in (("one worker", one), ("two workers", two)):
        detail = f"{run.seconds / count:.2f} s each"
        yield Measurement(f"Reports per hour with PDF, {workers}", 3600 * count / run.seconds, detail=detail)
    first = min(max(count // 5, len(MIX)), count // 2)
    early, late = one.peak(written[first - 1]), one.peak(written[-1])
    yield Measurement(
        f"A worker's peak memory over {count} / {first} reports",
        late / early,
        at_most=1.15,
        detail=f"{late / 1e6:.0f} MB / {early / 1e6:.0f} MB",
    )


def _scaling(folder: Path, count: int) -> Measurement:
    tenth = count // 10
    write_site(folder / "tenth", tenth)
    few = report(folder / "tenth", folder / "few", "json", jobs=1)
    many = report(folder / "site", folder / "many", "json", jobs=1)
    _written(folder / "many", "json", count)
    return Measurement(
        f"{count} / {tenth} workbooks, JSON only",
        many.seconds / few.seconds,
        at_most=11,
        detail=f"{many.seconds:.1f} s / {few.seconds:.1f} s",
    )


def _stages(paths: list[Path]) -> Iterator[Measurement]:
    stage_seconds(paths[: len(set(MIX))])  # One of each kind loads everything.
    seconds = stage_seconds(paths)
    for stage, spent in seconds.items():
        detail = f"{1000 * spent / len(paths):.0f} ms a workbook"
        yield Measurement(f"Share of a worker's time: {stage}", spent / sum(seconds.values()), detail=detail)


def _written(out: Path, ending: str, count: int) -> list[float]:
    """When each report was written. A run that wrote fewer than it should has no speed worth giving."""
    moments = sorted(path.stat().st_mtime for path in (out / "assets").rglob(f"*.{ending}"))
    if len(moments) != count:
        raise RuntimeError(f"{count} workbooks gave {len(moments)} .{ending} reports")
    return moments
