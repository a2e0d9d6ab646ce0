"""Build the Windows package: one zip with Python, xlcorrosion, its libraries and their licences.

    python scripts/build_windows.py [--out DIR] [--cache DIR]

It runs on any system, and needs micromamba on PATH and the network. The package needs neither.
"""

import argparse
import io
import shutil
import sys
import tempfile
import zipfile
from importlib import resources
from pathlib import Path

from environment import ROOT, enter
from windows import parts

CACHE = ROOT / "build" / "windows-cache"
NO_MICROMAMBA = "micromamba, which fetches Windows Python from conda-forge, is not on PATH"
# Explorer cannot unzip, and Python cannot open, a path of 260 characters. This leaves 120 for the folder.
LONGEST_NAME = 140

_INSTALL = """\
@echo off
if exist "%~dp0program\\python.exe" goto install
echo Unzip the package first: right-click the zip, choose Extract All, and start Install there.
pause
exit /b 1
:install
"%~dp0program\\python.exe" -B -m xlcorrosion.desktop install %*
"""
_READ_ME = """\
xlcorrosion {version} for 64-bit Windows 10 or later

1. Right-click the zip and choose Extract All.
2. Close Excel, and double-click Install. It needs no administrator and no network.

Excel gets an xlcorrosion tab and formulas such as =GUMBEL_UCL(A1:A5, 0.8). The Start menu gets an
xlcorrosion folder, to report on a folder of workbooks now or every night. You can then delete
the zip and this folder.

To upgrade, do the same with the newer zip. To uninstall, use Settings > Apps.
The licences of Python and of every library are in program\\licences.
"""
_MAIN = """\
import sys
from xlcorrosion.cli import main
if __name__ == "__main__":
    sys.exit(main())
"""


def build(out: Path, cache: Path) -> Path:
    from xlcorrosion import __version__
    from xlcorrosion.hosts.base import PACKAGE_MARK

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        package = scratch / "package"
        program = package / "program"
        held = parts.add_python(program, scratch, cache) + parts.add_xlcorrosion(program, scratch, cache)
        write_licences(program / "licences", held)
        _write_command(program / "Scripts" / "xlcorrosion.exe")
        texts = {
            package / "Install.cmd": _INSTALL,
            package / "Read me.txt": _READ_ME.format(version=__version__),
            program / PACKAGE_MARK: f"xlcorrosion {__version__}. Uninstalling deletes this whole folder.\n",
            # With this file, Python ignores PYTHONHOME, PYTHONPATH, the registry and any other Python.
            program / f"python{parts.PYTHON.replace('.', '')}._pth": "DLLs\nLib\n.\nimport site\n",
        }
        for path, text in texts.items():
            path.write_text(text, encoding="ascii", newline="\r\n")
        return write_zip(package, out / f"xlcorrosion-{__version__}-windows.zip")


def write_licences(folder: Path, held: list[parts.Part]) -> None:
    """One file for each part, with every licence text that came with it, and an index."""
    folder.mkdir(parents=True)
    index = []
    for part in sorted(held, key=lambda part: part.name.lower()):
        index.append(f"{part.name} {part.version}: {part.licence}")
        texts = [
            f"==== {path.relative_to(part.folder).as_posix()}\n\n{path.read_text('utf-8', 'replace')}"
            for path in part.texts
            if path.suffix.lower() not in (".docx", ".rtf")
        ] or ["Its publisher ships no text with it."]
        (folder / f"{part.name}.txt").write_text("\n\n".join([index[-1], *texts]), "utf-8", newline="\r\n")
    (folder / "_index.txt").write_text("\n".join([*index, ""]), "utf-8", newline="\r\n")


def _write_command(path: Path) -> None:
    """The launcher that pip would write, but one that finds Python wherever the folder is put."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", _MAIN)
    launcher = resources.files("distlib").joinpath("t64.exe").read_bytes()
    path.parent.mkdir()
    path.write_bytes(launcher + b"#!<launcher_dir>\\..\\python.exe\r\n" + script.getvalue())


def write_zip(package: Path, target: Path) -> Path:
    names = sorted(path.relative_to(package).as_posix() for path in package.rglob("*") if path.is_file())
    if len(longest := max(names, key=len)) > LONGEST_NAME:
        sys.exit(f"This name would be too long for Windows once unzipped: {longest}")
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in names:
            archive.write(package / name, name)
    return partial.replace(target)


def main() -> int:
    parser = argparse.ArgumentParser(description="Build the zip that installs xlcorrosion on Windows.")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="DIR", help="by default, dist")
    parser.add_argument("--cache", type=Path, default=CACHE, metavar="DIR", help="where downloads are kept")
    arguments = parser.parse_args()
    if not shutil.which("micromamba"):
        sys.exit(f"{NO_MICROMAMBA}. Install it and run this again.")
    enter()
    package = build(arguments.out.resolve(), arguments.cache.resolve())
    print(f"Wrote {package} ({package.stat().st_size / 1e6:.0f} MB)")
    return 0


if __name__ == "__main__":
    sys.exit(main())
