"""`xlcorrosion addin`: the worksheet functions in Excel or LibreOffice Calc."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Annotated

import typer

from xlcorrosion.commands.console import say
from xlcorrosion.hosts.base import HostError


class Host(StrEnum):
    EXCEL = "excel"
    LIBREOFFICE = "libreoffice"

    def load(self) -> ModuleType:
        return import_module(f"xlcorrosion.hosts.{self}")


HostOption = Annotated[Host, typer.Option(case_sensitive=False, help="The spreadsheet program.")]

app = typer.Typer(
    help="Build, install or remove the add-in for Excel or LibreOffice Calc.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@app.command()
def build(
    out: Annotated[Path, typer.Option(metavar="DIR", file_okay=False, help="The folder to write in.")],
    host: HostOption = Host.EXCEL,
) -> None:
    """Write the add-in, pointed at this Python, without installing it."""
    with _explained():
        for path in host.load().build(out):
            say(f"Wrote {path}")


@app.command()
def install(host: HostOption = Host.EXCEL) -> None:
    """Install the add-in for this user, pointed at this Python."""
    with _explained():
        say(host.load().install())


@app.command()
def remove(host: HostOption = Host.EXCEL) -> None:
    """Undo `install`."""
    with _explained():
        say(host.load().remove())


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (HostError, OSError) as error:
        say(str(error), error=True)
        raise typer.Exit(1) from error
