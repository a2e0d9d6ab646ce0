"""The `xlcorrosion` command. Each subcommand is a module of `xlcorrosion.commands`."""

from typing import Annotated

import typer

from xlcorrosion import __version__
from xlcorrosion.commands import addin, check, doctor, fill, new, report
from xlcorrosion.commands.console import say

# With no markup mode, a user's "[bold]" in a message about a wrong call stays as typed.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
app.command()(report.report)
app.command()(check.check)
app.command()(new.new)
app.command()(fill.fill)
app.add_typer(addin.app, name="addin")
app.command()(doctor.doctor)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"xlcorrosion {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Corrosion and reliability reports from inspection workbooks."""


def main() -> None:
    app(prog_name="xlcorrosion")
