"""Removing files from an output folder: only those that we wrote, and that nobody has changed since."""

import contextlib
import fnmatch
import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from xlcorrosion.batch.records import ASSETS, Input, Record, report_name
from xlcorrosion.batch.writing import PARTIAL_FILES


def remove_outdated(record: Record, out: Path, spare: Collection[str] = ()) -> tuple[Record, list[str]]:
    """Remove an asset's reports that are not current. One that will not go is kept on record, to retry."""
    keep = {*map(record.report, record.current), *spare}
    if keep >= record.reports.keys():
        return record, []
    reports, failures = dict(record.reports), []
    for name, stamp in record.reports.items():
        if name in keep:
            continue
        try:
            if stamp.matches(out / name):
                (out / name).unlink()
            del reports[name]
        except OSError as error:
            failures.append(
                f"{out / name} is out of date, and could not be removed: {error.strerror}. "
                "If it is open in another program, close it and run again."
            )
    return replace(record, reports=reports), failures


def without_copy(file: Input, out: Path) -> Input:
    """Remove the JSON that stood for a file. One that will not go is kept on record, to retry."""
    if file.copy:
        with contextlib.suppress(OSError):
            if file.copy.matches(path := out / report_name(file.stem, "json")):
                path.unlink()
            return replace(file, copy=None)
    return file


def remove_partial_files(out: Path) -> None:
    """Clear what a killed process was writing. Call it only while holding the folder's lock."""
    below = [
        Path(top, each)
        for top, _, names in os.walk(out / ASSETS)
        for each in fnmatch.filter(names, PARTIAL_FILES)
    ]
    for path in [*out.glob(PARTIAL_FILES), *below]:
        with contextlib.suppress(OSError):
            path.unlink()
