"""The pieces of one asset, from its several files, to that asset."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from math import isclose

from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.identity import plain
from xlcorrosion.assets.repeats import event_dates, once_each
from xlcorrosion.assets.site import SITE_FILE
from xlcorrosion.assets.splitting import Piece
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, withhold
from xlcorrosion.model.settings import DEFAULT, Setting, Settings
from xlcorrosion.model.table import Table

FILE_LOST = "file-lost"
_DATE = "inspection_date"


def join(pieces: Sequence[Piece], lost: Sequence[Question] = (), lead: int = -1) -> Asset:
    """The pieces come oldest first. The one at `lead` gives the asset its tag and its `file`.

    `lost` are the questions about its files that could not be used.
    """
    first = pieces[lead].asset
    files = tuple(dict.fromkeys(piece.asset.file for piece in pieces))
    # A copy counts once, though the site workbook above it may have said more of it.
    assets = list(
        {(each.asset.sha256 or each.asset.file, each.identity): each.asset for each in pieces}.values()
    )
    decisions = tuple(dict.fromkeys(each for piece in pieces for each in piece.asset.decisions))
    if len(pieces) == 1:
        return replace(first, questions=(*lost, *first.questions))
    apart = len({plain(each.settings.text("circuit")) for each in assets} - {""}) > 1
    tables, asked = once_each(
        [[_standing_alone(table, each, apart) for table in each.tables] for each in assets]
    )
    everything = [piece.asset for piece in pieces]
    settings = _merged([each.settings for each in everything], first)
    by_study = {}
    for key in dict.fromkeys(table.layout.key for table in tables):
        holders = [each.study_settings[key] for each in everything if key in each.study_settings]
        own = _merged(holders, first)
        # A date must not pass from one survey to another's readings.
        undated = any(each.layout.key == key and _wants_date(each) for each in tables)
        dated = {_DATE: holders[-1][_DATE]} if _DATE in holders[-1] and not undated else {}
        given = {name: each for name, each in (own.given | settings.given).items() if name != _DATE}
        by_study[key] = Settings(given | dated)
    others = {each.file: each for each in everything if each.file != first.file}.values()
    asked += _contradictions(everything)
    return replace(
        first,
        files=files,
        settings=settings,
        study_settings=by_study,
        tables=tuple(tables),
        blocks=tuple(chain.from_iterable(each.blocks for each in assets)),
        questions=tuple(dict.fromkeys([*lost, *asked, *(q for each in assets for q in each.questions)])),
        notes=(
            *(f"Joined with {each.file}, whose SHA-256 is {each.sha256}." for each in others if each.sha256),
            *(f"{each.file}: {note}" for each in assets for note in each.notes),
        ),
        decisions=decisions,
    )


def file_lost(file: str, why: str) -> Question:
    """`why` completes a sentence that begins with "this file"."""
    remedy = "restore or mend the file; if it is no longer wanted, run the report once with --retire"
    return withhold(FILE_LOST, Place(file), f"one of this asset's files {why}", remedy)


def _standing_alone(table: Table, asset: Asset, by_circuit: bool) -> Table:
    """A table with what its own file's settings say of its rows, as the asset's will be another file's."""
    settings, keys = asset.settings, {column.key for column in table.layout.columns}
    if by_circuit and "circuit" in keys and "circuit" in settings and "circuit" not in table:
        table = table.filled("circuit", settings.text("circuit"), settings["circuit"].place)
    # Several lists with no named items may be several runs, and the file's date is of one of them.
    runs = (
        not (table.layout.names or table.layout.wide)
        and sum(each.layout is table.layout for each in asset.tables) > 1
    )
    if runs or not (_DATE in settings and _wants_date(table)):
        return table
    day = settings.date(_DATE)
    if "date" not in table:
        return table.filled("date", day, settings[_DATE].place)
    dates = replace(table.columns["date"], values=[each or day for each in table.dates("date")])
    return replace(table, columns=table.columns | {"date": dates})


def _wants_date(table: Table) -> bool:
    """Whether it is a survey with undated rows. A population's records are not of the day of its file."""
    layout = table.layout
    if layout.pooled_by or event_dates(layout) or (layout.wide and layout.wide.age in table.columns):
        return False
    return any(each.key == "date" for each in layout.columns) and None in table.dates("date")


def _merged(oldest_first: Sequence[Settings], lead: Asset) -> Settings:
    """The latest file's settings, then those of earlier files, then the site workbook's, then defaults."""
    ranked = sorted(chain.from_iterable(oldest_first), key=_standing)
    given = {each.field.key: each for each in ranked if each.field.key != "tag"}
    return Settings(({"tag": lead.settings["tag"]} if "tag" in lead.settings else {}) | given)


def _standing(setting: Setting) -> int:
    return 0 if setting.place == DEFAULT else 1 if setting.place.file.endswith(SITE_FILE) else 2


def _contradictions(assets: Sequence[Asset]) -> Iterator[Question]:
    latest: dict[str, Setting] = {}
    for asset in reversed(assets):
        for setting in chain(asset.settings, *asset.study_settings.values()):
            if not setting.field.fixed or _standing(setting) < 2:
                continue
            other, label = latest.setdefault(setting.field.key, setting), setting.field.label
            if not _same(setting.value, other.value):
                message = f"{label} is {setting.shown} here but {other.shown} at {other.place}"
                remedy = f"correct {label} in one file, or give different equipment different Tags"
                yield withhold("files-disagree", setting.place, message, remedy, label)


def _same(one: object, other: object) -> bool:
    """A length may have been rounded in another unit."""
    if isinstance(one, float) and isinstance(other, float):
        return isclose(one, other, rel_tol=0.005)
    return plain(str(one)) == plain(str(other))
