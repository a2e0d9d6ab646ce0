"""`xlcorrosion new`: copies of the workbooks that ship with the package."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.commands.console import say
from xlcorrosion.resources import WORKBOOKS


class Kind(StrEnum):
    EXAMPLES = "examples"


def new(
    kind: Annotated[
        Kind, typer.Argument(metavar="KIND", case_sensitive=False, help="What to make: examples.")
    ],
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", file_okay=False, help="The folder to put them in.")
    ],
) -> None:
    """Copy the example workbooks into a folder.

    A file that is already there and differs is kept as it is, and the command exits 1.
    """
    shipped = sorted((WORKBOOKS / kind).glob("[!~.]*.xlsx"))
    copied = [_copy(source, folder / source.name) for source in shipped]
    if not all(copied):
        raise typer.Exit(1)
    say(f'Next: xlcorrosion report "{folder}"')


def _copy(source: Path, target: Path) -> bool:
    """Whether the target now holds what the source does."""
    content = source.read_bytes()
    try:
        if not target.exists():
            write_whole(target, content)
            say(f"Wrote {target}")
        elif target.read_bytes() == content:
            say(f"Already there: {target}")
        else:
            say(f"Kept {target}, which differs from the example. Move it away for a new copy.", error=True)
            return False
    except OSError as error:
        say(why_not_written(target, error), error=True)
        return False
    return True
