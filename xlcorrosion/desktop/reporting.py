"""Reports from the Start menu."""

import os
import subprocess
import sys
from pathlib import Path
from typing import IO

from xlcorrosion.desktop import shell


def run(*arguments: str | Path, log: IO[bytes] | None = None) -> int:
    """Run `xlcorrosion` in this window, or with no window if it has a log to write to."""
    # The scheduled task starts pythonw.exe, whose workers would have nowhere to print.
    python = sys.executable.replace("pythonw.exe", "python.exe")
    return subprocess.call(
        [python, "-P", "-X", "utf8", "-m", "xlcorrosion", *arguments],
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) if log else 0,
    )


def reports_of(site: Path) -> Path:
    return site / "reports"


def report(site: Path, *, show: bool) -> int:
    code = run("report", site, "--out", reports_of(site))
    # A file that could not be assessed (exit code 1) is listed in the plan.
    if show and code in (0, 1) and (plan := reports_of(site) / "index.html").is_file():
        getattr(os, "startfile", print)(plan)
    return code


def examples(*, show: bool) -> int:
    site = shell.known_folder("PERSONAL") / "xlcorrosion examples"
    run("new", "examples", site)  # An example that the user has changed is kept, and reported on as it is.
    return report(site, show=show)
