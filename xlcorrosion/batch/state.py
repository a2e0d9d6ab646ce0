"""The state file in an output folder: what earlier runs found and wrote.

It is a stored format, of one JSON object to a line. The first line is the heading, and each other line an
asset; a later line for the same path wins. A run adds a line as each file is finished, so a kill loses
nothing that was done, and at its end replaces the whole file.
"""

import contextlib
import json
import os
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from xlcorrosion.batch.finding import STATE_FILE, CannotStart
from xlcorrosion.batch.records import ASSETS, Record
from xlcorrosion.batch.stamps import Stamp
from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.model.today import Span
from xlcorrosion.model.verdict import Status, Verdict

VERSION = 1
_DAMAGE = (ValueError, KeyError, TypeError, AttributeError, RecursionError)


@dataclass
class State:
    """`folders` are those that were given as sites. `plan` is the digest of what the latest plan said, and
    `plan_files` are the files of ours that hold a plan: with no stamp, one that is out of date.
    """

    out: Path
    records: dict[str, Record] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)
    last_run: date | None = None
    run_before: date | None = None
    plan: str | None = None
    plan_files: dict[str, Stamp | None] = field(default_factory=dict)
    damaged: bool = False
    failure: str | None = None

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
        self.records[record.path] = record
        if self.failure is None:
            try:
                with self.file.open("ab") as file:
                    file.write(_line(asdict(record)))
            except OSError as error:
                self.failure = why_not_written(self.file, error)

    def save(self) -> None:
        heading = {
            "version": VERSION,
            "assets": len(self.records),
            "folders": self.folders,
            "last_run": self.last_run,
            "run_before": self.run_before,
            "plan": self.plan,
            "plan_files": {name: stamp and asdict(stamp) for name, stamp in self.plan_files.items()},
        }
        try:
            write_whole(self.file, b"".join(map(_line, [heading, *map(asdict, self.records.values())])))
            self.failure = None
        except OSError as error:
            self.failure = why_not_written(self.file, error)

    def set_aside(self) -> str:
        """Keep a copy of a damaged file, and say what the damage means."""
        with contextlib.suppress(OSError):
            write_whole(self.file.with_suffix(".damaged"), self.file.read_bytes())
        return (
            f"The record of earlier runs, {STATE_FILE}, was damaged. Files that it no longer lists were "
            "assessed afresh; their earlier verdicts are lost, and any that have gone are not listed."
        )


def load_state(out: Path) -> State:
    """As much as can be read. Raises CannotStart for a file that is locked or from a newer version."""
    state = State(out)
    try:
        first, *lines = state.file.read_bytes().split(b"\n")
    except (FileNotFoundError, NotADirectoryError):
        return state
    except OSError as error:
        raise CannotStart(f"{state.file} could not be read: {error.strerror}.") from error
    expected = 0
    try:
        expected = _read_heading(json.loads(first), state)
    except _DAMAGE:
        state.damaged = True
    # What follows the last line break is empty, or the half line that a kill left.
    for line in lines[:-1]:
        try:
            record = _record(json.loads(line))
            state.records[record.path] = record
        except _DAMAGE:
            state.damaged = True
    state.damaged |= len(state.records) < expected
    return state


def _line(value: dict[str, Any]) -> bytes:
    return json.dumps(value, default=date.isoformat).encode("ascii") + b"\n"


def _read_heading(heading: dict[str, Any], state: State) -> int:
    if heading["version"] > VERSION:
        raise CannotStart(
            f"{state.file} was written by a newer xlcorrosion (format {heading['version']}; this one reads "
            f"{VERSION}). Upgrade xlcorrosion, or choose another --out."
        )
    state.folders = list(map(_text, heading["folders"]))
    state.last_run, state.run_before = _day(heading["last_run"]), _day(heading["run_before"])
    state.plan = heading["plan"]
    state.plan_files = {name: Stamp(**each) if each else None for name, each in heading["plan_files"].items()}
    return int(heading["assets"])


def _record(stored: dict[str, Any]) -> Record:
    typed: dict[str, Any] = {
        **{key: _text(stored[key]) for key in ("path", "name", "tag")},
        **{key: int(stored[key]) for key in ("warnings", "problem_count")},
        **{key: tuple(map(_text, stored[key])) for key in ("studies", "problems", "current")},
        **{key: _verdict(stored[key]) if stored[key] else None for key in ("error", "shown", "shown_before")},
        "verdicts": tuple(map(_verdict, stored["verdicts"])),
        "confirmed": _day(stored["confirmed"]),
        "holds": Span(*(date.fromisoformat(stored["holds"][end]) for end in ("first", "last"))),
        "reports": {_report(name): Stamp(**stamp) for name, stamp in stored["reports"].items()},
    }
    record = Record(**stored | typed)
    _report(record.report("json"))
    return record


def _report(name: str) -> str:
    """Files named here are replaced and removed, so none may lie outside the folder of reports."""
    parts = (PureWindowsPath if os.name == "nt" else PurePosixPath)(name).parts
    if parts[:1] != (ASSETS,) or ".." in parts:
        raise ValueError(name)
    return name


def _verdict(stored: dict[str, Any]) -> Verdict:
    return Verdict(Status(stored["status"]), _day(stored["due"]), _text(stored["reason"]))


def _day(text: str | None) -> date | None:
    return None if text is None else date.fromisoformat(text)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value
