"""Check the Windows package under Wine, on x86-64 Linux: install it, use it, upgrade it and uninstall it.

    python scripts/check_windows.py                    build the zip and check it
    python scripts/check_windows.py --tests [ARG ...]  run pytest on Windows Python instead

Exits 1 if a check fails, and 77, saying what is missing, where it cannot run.
"""

import argparse
import platform
import shutil
import sys
import tempfile
import textwrap
import time
from collections.abc import Callable
from pathlib import Path

import build_windows
from environment import enter
from windows import suite
from windows.wine import Failed, Wine, missing

CANNOT_RUN = 77


def obstacles() -> list[str]:
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        return [f"it needs Linux on x86-64, and this is {platform.system()} on {platform.machine()}"]
    return missing() + ([] if shutil.which("micromamba") else [build_windows.NO_MICROMAMBA])


def step(name: str, action: Callable[[], object]) -> None:
    print(f"== {name}", flush=True)
    start = time.monotonic()
    seen = f"{action() or 'Done'} ({time.monotonic() - start:.0f} s)"
    print(textwrap.indent(seen, "   "), flush=True)


def check(wine: Wine, scratch: Path, cache: Path, package: Path | None) -> None:
    from windows.user import User

    if package is None:
        step("build", lambda: f"{build_windows.build(scratch, cache).stat().st_size / 1e6:.0f} MB")
        (package,) = scratch.glob("*.zip")
    for action in User(wine, package, scratch).steps:
        step(action.__name__.replace("_", " "), action)


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the Windows package under Wine.")
    parser.add_argument("--zip", type=Path, metavar="FILE", help="a package that is already built")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="keep the Wine prefix here, and use it again"
    )
    parser.add_argument(
        "--cache", type=Path, default=build_windows.CACHE, metavar="DIR", help="for downloads"
    )
    parser.add_argument("--tests", nargs=argparse.REMAINDER, help="run pytest with the arguments that follow")
    given = parser.parse_args()
    if reasons := obstacles():
        print(f"== SKIPPED: nothing was checked on Windows Python, because {'; '.join(reasons)}.")
        return CANNOT_RUN
    enter()
    if given.keep:
        given.keep.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=given.keep, ignore_cleanup_errors=True) as folder:
        scratch, cache = Path(folder).resolve(), given.cache.resolve()
        wine = Wine((given.keep or scratch).resolve())
        try:
            step("start Wine", wine.start)
            if given.tests is not None:
                return suite.run_tests(wine, scratch, cache, given.tests)
            check(wine, scratch, cache, given.zip)
        except Failed as failure:
            print(f"{failure}\n== FAILED on Windows Python")
            return 1
        finally:
            wine.stop()
    print("== The Windows package passed under Wine")
    return 0


if __name__ == "__main__":
    sys.exit(main())
