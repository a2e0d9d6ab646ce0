"""The `xlcorrosion` command. Each subcommand is a module of `xlcorrosion.commands`."""

import glob
import os
import sys
from collections.abc import Iterable, Iterator
from typing import Annotated

import typer

from xlcorrosion import __version__
from xlcorrosion.commands import addin, check, doctor, fill, new, report, survey
from xlcorrosion.commands.console import escape_what_cannot_be_printed, say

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
app.command()(survey.survey)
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


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """Expand ~, %NAME% and wildcards, as Windows' shells do not. A name that exists is taken as it is.

    Click's own expansion would turn "E-1 [2].xlsx" into "E-1 2.xlsx", and alter the text of a setting.
    """
    previous = ""
    for argument in arguments:
        if argument.startswith("-") or previous in ("--set", "--retire") or os.path.lexists(argument):
            yield argument
        else:
            path = os.path.expandvars(argument)
            path = path if path.startswith("~$") else os.path.expanduser(path)  # noqa: PTH111
            # To Windows only * and ? are wildcards.
            yield from sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]  # noqa: PTH207
        previous = argument


def unquoted(arguments: Iterable[str]) -> Iterator[str]:
    r"""Windows reads the \" that ends "C:\a b\" as a quote within the argument, which then runs on.

    No path holds a quote, so one at the very end is dropped. One that swallowed more is a wrong call.
    """
    previous = ""
    for argument in arguments:
        path, quote, rest = argument.partition('"')
        if not quote or previous == "--set" or argument.startswith("--set="):
            yield argument
        elif not rest.strip():
            yield f"{path}\\"
        else:
            say(
                f"Error: {argument} arrived as one argument, because Windows takes a backslash before a "
                f'closing quote to mean the quote itself. Leave that backslash out: "{path}"',
                error=True,
            )
            sys.exit(2)
        previous = argument


def main() -> None:
    escape_what_cannot_be_printed()
    arguments = sys.argv[1:]
    app(list(expanded(unquoted(arguments))) if os.name == "nt" else arguments, prog_name="xlcorrosion")
