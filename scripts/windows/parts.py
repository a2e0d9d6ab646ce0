"""Fetching what the Windows package holds: Python from conda-forge, and wheels for pyproject.toml."""

import json
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from environment import ROOT

PYTHON = "3.11"
SITE = "Lib/site-packages"
_ATTEMPTS = 3
# Of conda-forge's files, the interpreter, its library and its DLLs are wanted; Tk and the tests are not.
_WANTED = re.compile(r"pythonw?\.exe|(?:Library/bin/)?[^/]+\.dll|DLLs/.+\.pyd|Lib/.+")
_UNWANTED = re.compile(
    r"api-ms-|/t(?:cl|k)\d|_tkinter|/_test|__pycache__|Lib/(?:test|tkinter|idlelib|turtledemo|site-packages)/"
)
_SPARE = (
    "bin",  # Launchers for the system that builds.
    "share",
    "PyWin32.chm",
    "numpy/**/tests",
    "scipy/**/tests",
    "matplotlib/tests",
    "mpl_toolkits/*/tests",
    # xlwings PRO is not under xlwings' open licence, and we never use it.
    "xlwings/pro",
    "xlwings/xlwingslib.*",
)


@dataclass(frozen=True)
class Part:
    """Something in the package, the licence that it declares, and the files with that licence's text."""

    name: str
    version: str
    licence: str
    folder: Path
    texts: list[Path]


def fetch(*command: str | Path) -> None:
    """Run a command that downloads, allowing for a passing failure."""
    for attempt in range(_ATTEMPTS):
        time.sleep(10 * attempt)
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=900)
        except subprocess.TimeoutExpired:
            said = "It did not finish in 15 minutes."
            continue
        if done.returncode == 0:
            return
        said = (done.stdout + done.stderr)[-3000:]
    sys.exit(f"This failed {_ATTEMPTS} times: {subprocess.list2cmdline(command)}\n{said}")


def add_python(program: Path, scratch: Path, cache: Path) -> list[Part]:
    """Lay Python out as python.org does, with its DLLs beside it, so that it needs no activation."""
    prefix = scratch / "conda"
    sources = ("--platform", "win-64", "--override-channels", "-c", "conda-forge")
    fetch("micromamba", "create", "-qy", "-r", cache / "conda", "-p", prefix, *sources, f"python={PYTHON}")
    parts = []
    for record in sorted((prefix / "conda-meta").glob("*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        files = [name for name in package["files"] if _WANTED.fullmatch(name) and not _UNWANTED.search(name)]
        for name in files:
            target = program / name.removeprefix("Library/bin/")
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(prefix / name, target)
        if files:
            folder = Path(package["extracted_package_dir"], "info", "licenses")
            texts = [path for path in sorted(folder.rglob("*")) if path.is_file()]
            parts.append(Part(package["name"], package["version"], package["license"], folder, texts))
    return parts


def add_wheels(program: Path, cache: Path, *requirements: str | Path) -> None:
    """uv judges a requirement's markers by the platform named. pip would judge them by this one."""
    fetch(
        *(sys.executable, "-m", "uv", "pip", "install", "--quiet", "--cache-dir", cache / "uv"),
        *("--python", sys.executable, "--python-version", PYTHON),
        *("--python-platform", "x86_64-pc-windows-msvc", "--only-binary", ":all:", "--link-mode", "copy"),
        *("--target", program / SITE, *requirements),
    )
    for dll in (program / SITE).glob("xlwings*.dll"):
        dll.replace(program / dll.name)


def add_xlcorrosion(program: Path, scratch: Path, cache: Path) -> list[Part]:
    build = (sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", scratch)
    subprocess.run(build, cwd=ROOT, check=True, stderr=subprocess.DEVNULL, timeout=600)
    (wheel,) = scratch.glob("xlcorrosion-*.whl")
    add_wheels(program, cache, wheel)
    site = program / SITE
    # direct_url.json names the folder in which the package was built.
    for pattern in (*_SPARE, "*.dist-info/direct_url.json", "*.dist-info/uv_cache.json", ".lock"):
        for path in list(site.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    return list(_libraries(site))


def _libraries(site: Path) -> Iterator[Part]:
    for library in metadata.distributions(path=[str(site)]):
        about = library.metadata
        classified = [
            each.rpartition(":: ")[2] for each in about.get_all("Classifier", []) if "License" in each
        ]
        stated = [*about.get_all("License-Expression", []), *classified, *about.get_all("License", [])]
        texts = [
            site / name
            for name in library.files or ()
            if re.search(r"(?i)licen[cs]e|copying|notice", str(name))
            and name.suffix not in (".py", ".pyi")
            and (site / name).is_file()
        ]
        licence = next((each.strip().splitlines()[0] for each in stated if each.strip()), "see its files")
        yield Part(about["Name"], library.version, licence, site, texts)
