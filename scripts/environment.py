"""The checkout's own Python environment, in .venv.

Only the standard library is used, and only syntax that Python 3.6 can read, so that an old Python
gets as far as the message below.
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)

if sys.version_info[:2] < OLDEST_PYTHON:
    sys.exit(
        f"xlcorrosion needs Python 3.11 or later, and this is {sys.version_info[0]}.{sys.version_info[1]}. "
        "Install a newer one from https://www.python.org/downloads/ and run this again with it."
    )

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "xlcorrosion-installed.txt"
UNFINISHED = "unfinished"


def prepare(*, dev: bool = False) -> None:
    """Make .venv, or bring it up to date. Exits with the remedy when it cannot."""
    try:
        _spell_path_in_ascii()
        stamp = STAMP.read_text(encoding="utf-8", errors="replace") if STAMP.is_file() else ""
        # The install is editable, so it is out of date too when the checkout has moved.
        state = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
        current = stamp == f"{state} dev" or (stamp == state and not dev)
        if current and _works("-c", "pass"):
            return
        dev = dev or stamp.endswith(" dev")
        # An interrupted first install may have left half a package, which pip would take for whole.
        interrupted = stamp == UNFINISHED and Path(sys.prefix).resolve() != VENV.resolve()
        if interrupted or not _works("-m", "pip", "--version"):
            _create()
        _install(dev)
        _spell_path_in_ascii()
        STAMP.write_text(f"{state} dev" if dev else state, encoding="utf-8")
    except OSError as error:
        sys.exit(f"Could not set up {VENV}: {error}")


def enter() -> None:
    """For a script that needs the development tools: if this Python lacks them, rerun it in .venv."""
    tools = ("distlib", "hatchling", "pypdf", "uv", "xlcorrosion")
    if not all(importlib.util.find_spec(name) for name in tools):
        prepare(dev=True)
        if Path(sys.prefix).resolve() != VENV.resolve():
            sys.exit(call(PYTHON, *sys.argv))


def call(*command: str | Path, cwd: Path | None = None) -> int:
    """Run a command on this console and return its exit code."""
    try:
        code = subprocess.call(command, cwd=cwd)
    except KeyboardInterrupt:
        sys.exit(130)
    return code if code >= 0 else 128 - code  # Ended by a signal: report it as a shell would.


def _spell_path_in_ascii() -> None:
    """The install names the checkout in a UTF-8 .pth file, which Python 3.11 reads in the PC's code page."""
    for folder in ("Lib", "lib/python*"):
        for file in VENV.glob(f"{folder}/site-packages/*xlcorrosion*.pth"):
            if not file.read_bytes().isascii():
                file.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


def _piped() -> "dict[str, str]":
    """For pip, which prints its own path, and fails when a pipe's code page lacks one of its letters."""
    return {**os.environ, "PYTHONIOENCODING": ":backslashreplace"}


def _works(*arguments: str) -> bool:
    try:
        return subprocess.run([str(PYTHON), *arguments], capture_output=True, env=_piped()).returncode == 0
    except OSError:
        return False


def _create() -> None:
    if not all(importlib.util.find_spec(name) for name in ("venv", "ensurepip")):
        sys.exit(
            "This Python cannot make environments: its venv or ensurepip module is missing. On Debian or "
            f"Ubuntu, run: sudo apt install python3.{sys.version_info[1]}-venv\n"
            "Elsewhere, install the full Python from https://www.python.org/downloads/"
        )
    print(f"Making a Python environment in {VENV}", file=sys.stderr)
    if call(sys.executable, "-m", "venv", "--clear", VENV) != 0:
        sys.exit(f"Could not make {VENV}. Close any program that is using it, delete it and try again.")
    STAMP.write_text(UNFINISHED, encoding="utf-8")


def _install(dev: bool) -> None:
    print("Installing xlcorrosion and its libraries. This may take a few minutes.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += ["--editable", ".[dev]" if dev else "."]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr, env=_piped()) != 0:
        sys.exit(
            "The libraries could not be installed; pip's reason is above. Check the internet connection "
            "(behind a proxy, set HTTPS_PROXY) and run this again."
        )
