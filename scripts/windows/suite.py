"""The test suite on Windows Python, from a checkout in the user's accented folder."""

import shutil
import subprocess
from pathlib import Path

from environment import ROOT
from windows import parts
from windows.wine import Wine


def run_tests(wine: Wine, scratch: Path, cache: Path, arguments: list[str]) -> int:
    base, checkout = wine.drive / "Python", wine.profile / "Труба" / "xlcorrosion"
    environment = checkout / ".venv"
    python = environment / "Scripts" / "python.exe"
    if not base.exists():
        parts.add_python(base, scratch, cache)
    _copy_checkout(checkout)
    if not python.exists():
        wine.run(base / "python.exe", "-m", "venv", environment)
    # The libraries are fetched from outside Wine. run.py then finds them there, and installs the checkout.
    parts.add_wheels(environment, cache, "-r", ROOT / "pyproject.toml", "--extra", "dev", "editables")
    offline = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"}  # To pip, this 0 means "no isolation".
    run = (base / "python.exe", checkout / "scripts" / "run.py", "--version")
    wine.echo = True
    wine.run(*run, code=0, cwd=None, minutes=15, **offline)
    return wine.run(python, "-m", "pytest", *arguments, code=None, cwd=checkout, minutes=120).code


def _copy_checkout(checkout: Path) -> None:
    for path in checkout.glob("*"):
        if path.name != ".venv":
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    listing = ("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in subprocess.check_output(listing, cwd=ROOT, encoding="utf-8").split("\0"):
        if (ROOT / name).is_file():
            (checkout / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / name, checkout / name)
