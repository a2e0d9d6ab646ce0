"""Lines for a terminal or a log: users' text stays text, in whatever code page the stream has."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import typer

from xlcorrosion.model.verdict import Status

_COLOURS = {Status.ACT: "red", Status.ERROR: "magenta", Status.PLAN: "yellow", Status.OK: "green"}
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_PLAIN = {
    "≤": "<=",
    "≥": ">=",
    "−": "-",
    "–": "-",
    "—": "-",
    "×": "x",
    "…": "...",
    "’": "'",
    "“": '"',
    "”": '"',
}
STATUS_WIDTH = max(map(len, Status))


def printable(text: str, encoding: str) -> str:
    """Text on one line, with no terminal codes and nothing that the encoding lacks.

    >>> print(printable("p ≤ 5 %\\nfor β", "ascii"))
    p <= 5 % for \\u03b2
    """
    return "".join(
        character.encode(encoding, "ignore").decode(encoding)
        or _PLAIN.get(character)
        or ascii(character).strip("'")
        for character in _CONTROLS.sub(" ", text)
    )


def say(text: str = "", *, status: Status | None = None, error: bool = False) -> None:
    """Print one line, led by the status if there is one. An `error` goes to standard error."""
    stream = sys.stderr if error else sys.stdout
    line = printable(text, getattr(stream, "encoding", None) or "utf-8")
    if status is not None:
        line = f"{typer.style(status.ljust(STATUS_WIDTH), fg=_COLOURS.get(status), bold=True)}  {line}"
    # A log on a full disk, or a pipe that has closed, must not cost the night its reports.
    with suppress(OSError):
        typer.echo(line, file=stream)


def escape_what_cannot_be_printed() -> None:
    """For what libraries print, such as usage errors, which would otherwise raise in a narrow code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _is_terminal() -> bool:
    """To `isatty`, Windows' NUL is one too. Only a real terminal has a size."""
    try:
        os.get_terminal_size(sys.stdout.fileno())
    except (AttributeError, OSError, ValueError):
        return False
    return True


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[], None]]:
    """A bar below the lines printed meanwhile, and a function that moves it on. A log gets no bar."""
    if not (total and _is_terminal()):
        yield lambda: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    with Progress(
        "Assessing", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), transient=True
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.advance(task)
