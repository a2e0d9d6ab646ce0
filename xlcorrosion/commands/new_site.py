"""`xlcorrosion new site`: a site workbook that lists what a folder's assets want."""

import itertools
import os
from datetime import date
from pathlib import Path

import typer

from xlcorrosion.assets.judging import judge
from xlcorrosion.assets.site import ADDITIONS, SITE_FILE, site_files
from xlcorrosion.assets.site.reading import read_site
from xlcorrosion.assets.site.wants import wants_of
from xlcorrosion.batch.finding import CannotStart
from xlcorrosion.batch.gathering import gather, sources_in
from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.commands.console import say
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.wording import counted
from xlcorrosion.report.site_workbook import site_workbook


def new_site(folder: Path) -> None:
    """Beside a site workbook that is there already, write what it lacks."""
    if not folder.is_dir():
        raise typer.BadParameter(f"{folder} is not a folder; name the folder that holds the site's files")
    try:
        sources = sources_in([folder])
    except CannotStart:
        sources = []  # A site may be listed before it has any readings.
    try:
        folders = {folder, *(each.path.parent for each in sources)}
        books = list(map(read_site, {book for each in folders for book in site_files(each)}))
    except InputError as error:
        say(f"{error}. Nothing was written.", error=True)
        raise typer.Exit(1) from None
    today = date.today()
    wants = wants_of(
        [(identity, asset, judge(asset, today)) for identity, asset in gather(sources, {})], books
    )
    there = os.path.lexists(target := folder / SITE_FILE)
    if there and not (wants.assets or wants.names):
        say(f"Already there, with nothing to add: {target}")
        return
    content = site_workbook(wants, additions=there)
    try:
        target = _beside(folder, content) if there else target
        if not target.exists():
            write_whole(target, content)
    except OSError as error:
        say(why_not_written(target, error), error=True)
        raise typer.Exit(1) from None
    missing = counted(sum(len(each.missing) for each in wants.assets), "missing setting")
    assets, names = counted(len(wants.assets), "asset"), counted(len(wants.names), "unknown name")
    say(f"Wrote {target}: {assets}, {missing}, {names}")
    copy = f"copy its rows into {SITE_FILE}, which was kept as it is, " if there else ""
    wanted = wants.names or any(each.missing for each in wants.assets)
    fill = "fill in the yellow cells" if wanted else "add any decisions and shutdowns"
    say(f'Next: {copy}{fill}, save, and run xlcorrosion report "{folder}"')


def _beside(folder: Path, content: bytes) -> Path:
    """The first name that is free, or that holds just this already."""
    names = (f"{ADDITIONS}{f' {number}' if number > 1 else ''}.xlsx" for number in itertools.count(1))
    paths = (folder / name for name in names)
    return next(each for each in paths if not os.path.lexists(each) or each.read_bytes() == content)
