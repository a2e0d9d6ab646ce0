"""The commands that the ribbon runs, each in a process of its own so that formulas go on calculating."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

# Given its arguments outright, Click does not expand %NAME%, ~ or [1] in them, as it otherwise does on
# Windows. No shell is involved either, so a file's name arrives as it is.
_COMMAND = "import sys; from xlcorrosion.cli import app; app(sys.argv[1:], prog_name='xlcorrosion')"
_MOST_SECONDS = 1800
_LONGEST_MESSAGE = 1000  # MsgBox shows about 1,024 characters.


class Answer(NamedTuple):
    """What Excel is to do: wait and ask again, show `path` in its viewer, open it, or only say `message`."""

    verb: Literal["wait", "show", "open", "say"]
    path: str = ""
    message: str = ""


class Job:
    """A running `xlcorrosion` command. `outcome` takes whether it succeeded and what it printed."""

    def __init__(self, doing: str, arguments: list[str], outcome: Callable[[bool, str], Answer]) -> None:
        self._doing, self._outcome = doing, outcome
        self._deadline = time.monotonic() + _MOST_SECONDS
        # Not a pipe, which would fill and stop the command while nobody reads it.
        self._printed = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-X", "utf8", "-c", _COMMAND, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=self._printed,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def answer(self, *, wait: bool) -> Answer:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_MOST_SECONDS if wait else 0)
        if (code := self._process.returncode) is None:
            if not wait and time.monotonic() < self._deadline:
                return Answer("wait", message=f"xlcorrosion is {self._doing}...")
            self.stop()
            message = f"Stopped after {_MOST_SECONDS // 60} minutes. Run xlcorrosion from a command prompt."
            return Answer("say", message=message)
        with self._printed as file:
            file.seek(0)
            printed = file.read().decode("utf-8", "replace").strip()
        if len(printed) > _LONGEST_MESSAGE:
            printed = f"{printed[:_LONGEST_MESSAGE]}..."
        return self._outcome(code == 0, printed or f"xlcorrosion stopped with exit code {code}.")

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._printed.close()


def report(workbook: Path) -> Job:
    # A folder of its own, so that one workbook's report never disturbs a site's reports.
    out = workbook.with_name(f"{workbook.name} report")

    def outcome(succeeded: bool, printed: str) -> Answer:
        if not succeeded:
            return Answer("say", message=printed)
        pages = list((out / "assets").rglob("*.html"))
        if len(pages) != 1:  # A register of several assets.
            return Answer("show", str(out / "index.html"))
        pdf = pages[0].with_suffix(".pdf")
        return Answer("show", str(pdf if pdf.is_file() else pages[0]))

    arguments = ["report", str(workbook), "--out", str(out), "--format", "pdf,html"]
    return Job(f"reporting on {workbook.name}", arguments, outcome)


def new(kind: str, target: Path) -> Job:
    def outcome(succeeded: bool, printed: str) -> Answer:
        return Answer("open", str(target)) if succeeded else Answer("say", message=printed)

    return Job(f"writing {target.name}", ["new", kind, str(target)], outcome)


def survey(site: Path, until: str, target: Path) -> Job:
    before = _changed(target)

    def outcome(succeeded: bool, printed: str) -> Answer:
        """With nothing due there is no new sheet. With a file that could not be read there may be both."""
        if _changed(target) == before:
            return Answer("say", message=printed)
        return Answer("open", str(target), "" if succeeded else printed)

    arguments = ["survey", str(site), f"--until={until}", "--out", str(target)]
    return Job(f"writing {target.name}", arguments, outcome)


def _changed(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.is_file() else None
