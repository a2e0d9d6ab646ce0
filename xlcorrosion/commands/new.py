"""`xlcorrosion new`: copies of the workbooks that ship with the package, and a site's own."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.commands.console import say
from xlcorrosion.resources import WORKBOOKS

EXAMPLES, TUTORIAL, SITE = "examples", "tutorial", "site"
_SHIPPED = "[!~.]*.xlsx"
_TEMPLATES = {path.stem: path for path in sorted((WORKBOOKS / "templates").glob(_SHIPPED))}
_FILES = _TEMPLATES | {
    "gallery": WORKBOOKS / "gallery.xlsx",
    "form": WORKBOOKS / "forms" / "example_form.xlsx",
}
_KINDS = ", ".join([*_FILES, EXAMPLES, TUTORIAL, SITE])
_NEXT = {
    "gallery": "open it. The cell at the top reads PASS if the add-in works.",
    "form": 'xlcorrosion fill "{}" WORKBOOK --out FILE',
}


def new(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"What to make: {_KINDS}.")],
    target: Annotated[
        Path, typer.Argument(metavar="FILE", help="The new .xlsx file; for the last three, a folder.")
    ],
) -> None:
    """Make a study's template, a folder's site workbook, the function gallery, a form or the examples.

    Nothing is overwritten: a file that is already there and differs is kept, and the command exits 1.
    """
    key = kind.lower().replace("-", "_")
    if key == SITE:
        from xlcorrosion.commands.new_site import new_site

        new_site(target)
        return
    if key in (EXAMPLES, TUTORIAL):
        if target.is_file():
            raise typer.BadParameter(f"{target} is a file, and the examples need a folder")
        copies = {target / path: content for path, content in _folder(key).items()}
        advice = 'xlcorrosion report "{}"'
    elif key in _FILES:
        target = _workbook_path(target)
        copies = {target: _FILES[key].read_bytes()}
        advice = _NEXT.get(key, 'fill in the yellow cells, save, and run xlcorrosion report "{}"')
    else:
        raise typer.BadParameter(f"{kind} is not one of {_KINDS}", param_hint="KIND")
    copied = [_copy(content, path) for path, content in copies.items()]
    if not all(copied):
        raise typer.Exit(1)
    say(f"Next: {advice.format(target)}")


def _folder(kind: str) -> dict[Path, bytes]:
    if kind == EXAMPLES:
        return {Path(each.name): each.read_bytes() for each in sorted((WORKBOOKS / kind).glob(_SHIPPED))}
    from xlcorrosion.commands.example_site import example_site

    return example_site(date.today())


def _workbook_path(path: Path) -> Path:
    """Excel will not open a workbook under another ending. A tag such as E-101.2 has none."""
    if path.is_dir():
        raise typer.BadParameter(f"{path} is a folder; name a file, such as {path / 'E-101.xlsx'}")
    ending = path.suffix.lower()
    if ending in (".xls", ".xlsm", ".xlsb", ".xltx", ".ods", ".csv", ".tsv", ".txt"):
        raise typer.BadParameter(f"the workbook is an .xlsx file, so it cannot end in {path.suffix}")
    return path if ending == ".xlsx" else path.with_name(f"{path.name}.xlsx")


def _copy(content: bytes, target: Path) -> bool:
    """Whether the target now holds this content."""
    try:
        if not target.exists():
            write_whole(target, content)
            say(f"Wrote {target}")
        elif target.read_bytes() == content:
            say(f"Already there: {target}")
        else:
            say(f"Kept {target}, which is already there. Move it away, or choose another name.", error=True)
            return False
    except OSError as error:
        say(why_not_written(target, error), error=True)
        return False
    return True
