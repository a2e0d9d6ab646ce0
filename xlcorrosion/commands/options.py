"""Options that several commands share."""

from datetime import date
from typing import Annotated

import typer

AsOfOption = Annotated[
    str | None, typer.Option(metavar="YYYY-MM-DD", help="The day to judge from; today if left out.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help='A setting that wins over the files\' own, such as "Required wall=0.8 mm". May be repeated.',
    ),
]


def parse_day(text: str | None) -> date:
    try:
        return date.today() if text is None else date.fromisoformat(text.strip())
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date such as 2025-03-31", param_hint="--as-of") from None


def parse_overrides(pairs: list[str] | None) -> dict[str, str]:
    """The values of `--set` by name, in the order given. A malformed or unknown one is a wrong call."""
    from xlcorrosion.assets.judging import check_overrides

    overrides: dict[str, str] = {}
    for pair in pairs or ():
        name, _, value = (part.strip() for part in pair.partition("="))
        if not (name and value):
            message = f'{pair!r} is not NAME=VALUE; write it in quotes, as in --set "Required wall=0.8 mm"'
            raise typer.BadParameter(message, param_hint="--set")
        overrides.pop(name, None)
        overrides[name] = value
    try:
        check_overrides(overrides)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--set") from None
    return overrides
