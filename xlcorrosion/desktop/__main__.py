"""What Install.cmd, Uninstall.cmd, the shortcuts and the scheduled task run. It is not a public command."""

import argparse
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from xlcorrosion.desktop import installing, nights, reporting, shell
from xlcorrosion.hosts.base import HostError

_SITE = "Choose the folder that holds the inspection workbooks."


def _site(given: list[Path]) -> Path:
    """A folder that was sent to the shortcut, or else one that the user picks."""
    folder = given[0] if given else shell.choose_folder(_SITE)
    if folder is None:
        raise HostError("No folder was chosen.")
    if len(given) > 1 or not folder.is_dir():
        raise HostError("Choose one folder: every workbook in it is reported on.")
    return folder


def _actions(paths: list[Path], quiet: bool) -> dict[str, Callable[[], int]]:
    return {
        "install": lambda: installing.install(paths[0] if paths else None),
        "register": installing.register,
        "uninstall": lambda: installing.uninstall(ask=not quiet),
        "report": lambda: reporting.report(_site(paths), show=not quiet),
        "examples": lambda: reporting.examples(show=not quiet),
        "doctor": lambda: reporting.run("doctor"),
        "schedule": lambda: nights.schedule(_site(paths)),
        "unschedule": nights.unschedule,
        "night": nights.run,
    }


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m xlcorrosion.desktop", description=__doc__)
    parser.add_argument("action", choices=_actions([], True))
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--quiet", action="store_true", help="ask nothing, open nothing and wait for no key")
    given = parser.parse_intermixed_args()
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        code = _actions(given.paths, given.quiet)[given.action]()
    except (HostError, OSError) as error:
        print(error)
        code = 1
    if not given.quiet:  # The window would close before it could be read.
        with suppress(EOFError):
            input("\nPress Enter to close this window.")
    return code


if __name__ == "__main__":
    sys.exit(main())
