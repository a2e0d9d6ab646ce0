"""The state file in an output folder: what earlier runs found and wrote.

It is a stored format, of one JSON object to a line. The first line is the heading, and each other line a
file, a site workbook or an asset; a later line for the same one wins. A run adds a line as each asset is
finished, so a kill loses nothing that was done, and at its end replaces the whole file.
"""

import contextlib
import json
import os
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from xlcorrosion.batch.finding import STATE_FILE, CannotStart
from xlcorrosion.batch.migrating import from_format_1
from xlcorrosion.batch.records import ASSETS, Input, Record, SiteRecord, report_name
from xlcorrosion.batch.stamps import Stamp
from xlcorrosion.batch.storing import from_json, to_json
from xlcorrosion.batch.writing import why_not_written, write_whole

VERSION = 2
_DAMAGE = (ValueError, KeyError, TypeError, AttributeError, RecursionError)
_Stored = Input | SiteRecord | Record
_KINDS: dict[str, type[_Stored]] = {"file": Input, "site": SiteRecord, "asset": Record}


@dataclass(frozen=True)
class _Heading:
    version: int
    assets: int
    folders: list[str]
    last_run: date | None
    run_before: date | None
    plan: str | None
    plan_files: dict[str, Stamp | None]
    files: int = 0


@dataclass
class State:
    """`folders` are those that were given as sites. `plan` is the digest of what the latest plan said, and
    `plan_files` are the files of ours that hold a plan: with no stamp, one that is out of date.
    """

    out: Path
    inputs: dict[str, Input] = field(default_factory=dict)
    sites: dict[str, SiteRecord] = field(default_factory=dict)
    records: dict[str, Record] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)
    last_run: date | None = None
    run_before: date | None = None
    plan: str | None = None
    plan_files: dict[str, Stamp | None] = field(default_factory=dict)
    damaged: bool = False
    failure: str | None = None
    # By id, each beside its object, which keeps that id in use. An idle night then encodes nothing.
    _lines: dict[int, tuple[_Stored, bytes]] = field(default_factory=dict)
    _on_disk: bytes | None = None

    @property
    def file(self) -> Path:
        return self.out / STATE_FILE

    def key(self, path: Path) -> str:
        """A path as it is stored: from the output folder, unless it is on another drive."""
        try:
            return Path(os.path.relpath(path, self.out)).as_posix()
        except ValueError:
            return path.as_posix()

    def locate(self, key: str) -> Path:
        return Path(os.path.normpath(self.out / key))

    def add(self, record: Record) -> None:
        """Remember a record at once. After a failed write, half a line may end the file, so add no more."""
        self.records[record.key], self._on_disk = record, None
        if self.failure is None:
            try:
                with self.file.open("ab") as file:
                    file.write(self._line(record) + b"\n")
            except OSError as error:
                self.failure = why_not_written(self.file, error)

    def save(self) -> None:
        runs = self.last_run, self.run_before
        heading = _Heading(
            VERSION, len(self.records), self.folders, *runs, self.plan, self.plan_files, len(self.inputs)
        )
        stored: list[_Stored] = [*self.sites.values(), *self.inputs.values(), *self.records.values()]
        content = b"\n".join([to_json(heading), *map(self._line, stored), b""])
        if content != self._on_disk:
            try:
                write_whole(self.file, content)
                self.failure, self._on_disk = None, content
            except OSError as error:
                self.failure = why_not_written(self.file, error)

    def changed_on_disk(self) -> bool:
        """Whether another run has written the file since it was loaded."""
        with contextlib.suppress(OSError):
            return self.file.read_bytes() != self._on_disk
        return True

    def set_aside(self) -> str:
        """Keep a copy of a damaged file, and say what the damage means."""
        with contextlib.suppress(OSError):
            write_whole(self.file.with_suffix(".damaged"), self.file.read_bytes())
        return (
            f"The record of earlier runs, {STATE_FILE}, was damaged. Assets that it no longer lists were "
            "assessed afresh; their earlier verdicts are lost, and any that have gone are not listed."
        )

    def _line(self, stored: _Stored) -> bytes:
        if id(stored) not in self._lines:
            kind = next(name for name, each in _KINDS.items() if isinstance(stored, each))
            self._lines[id(stored)] = stored, to_json({kind: stored})
        return self._lines[id(stored)][1]

    def _keep(self, stored: _Stored) -> None:
        if isinstance(stored, SiteRecord):
            self.sites[stored.path] = stored
            return
        _check_report(report_name(stored.stem, "json"))
        if isinstance(stored, Input):
            self.inputs[stored.path] = stored
            return
        for name in stored.reports:
            _check_report(name)
        self.records[stored.key] = stored

    def read(self, content: bytes) -> None:
        """Take as much as can be read. Raises CannotStart for a newer version's."""
        first, *lines = content.split(b"\n")
        self._on_disk, expected = content, (0, 0)
        try:
            expected = self._read_heading(json.loads(first))
        except _DAMAGE:
            self.damaged = True
        # What follows the last line break is empty, or the half line that a kill left.
        for line in lines[:-1]:
            try:
                self._read_line(line)
            except _DAMAGE:
                self.damaged = True
        self.damaged |= len(self.records) < expected[0] or len(self.inputs) < expected[1]

    def _read_heading(self, stored: dict[str, Any]) -> tuple[int, int]:
        if stored["version"] > VERSION:
            raise CannotStart(
                f"{self.file} was written by a newer xlcorrosion (format {stored['version']}; this one reads "
                f"{VERSION}). Upgrade xlcorrosion, or choose another --out."
            )
        heading = from_json(_Heading, stored)
        self.folders, self.plan, self.plan_files = heading.folders, heading.plan, heading.plan_files
        self.last_run, self.run_before = heading.last_run, heading.run_before
        return heading.assets, heading.files

    def _read_line(self, line: bytes) -> None:
        stored = json.loads(line)
        if "path" in stored:
            _check_report(report_name(stored["stem"], "json"))
            for each in from_format_1(stored, self.out):
                self._keep(each)
            return
        ((kind, fields),) = stored.items()
        found: _Stored = from_json(_KINDS[kind], fields)
        self._keep(found)
        self._lines[id(found)] = found, line


def load_state(out: Path) -> State:
    """Raises CannotStart for a file that is locked or from a newer version."""
    state = State(out)
    try:
        state.read(state.file.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        pass
    except OSError as error:
        raise CannotStart(f"{state.file} could not be read: {error.strerror}.") from error
    return state


def _check_report(name: str) -> None:
    """Files named here are replaced and removed, so none may lie outside the folder of reports."""
    parts = (PureWindowsPath if os.name == "nt" else PurePosixPath)(name).parts
    if parts[:1] != (ASSETS,) or ".." in parts:
        raise ValueError(name)
