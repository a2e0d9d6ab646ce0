"""A site workbook to its listings, names, decisions and shutdowns. A slip costs its own row, and is told."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from xlcorrosion.assets.site import shown_name
from xlcorrosion.assets.site.rows import ASSETS, DECISIONS, HEADERS, NAMES, SHUTDOWNS, Row, kind_of, rows_of
from xlcorrosion.files import read_sheets
from xlcorrosion.files.limits import FILE_SIZE, MB
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, InputError, Question
from xlcorrosion.model.schema import Choice
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.words import means_missing, squeeze
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.sidecars import Name
from xlcorrosion.studies.catalogue import layouts

IGNORE = "ignore"
NOTES = "Notes"
GUIDE, LISTS = "Guide", "Lists"
_FOR_PEOPLE = {"note", "notes", "comment", "comments", "remarks", "notas", "observacoes"}
_DECIDED = {each.value: each for each in Decided} | dict(
    zip(("adiado", "reparado", "substituido", "tamponado", "revisado"), Decided, strict=True)
)


@dataclass(frozen=True)
class About:
    """A row that says something of the assets with this `tag`, or else of the files that match `file`."""

    tag: str
    site: str | None
    place: Place
    file: str = ""
    givens: tuple[Given, ...] = ()
    decision: Decision | None = None
    slips: tuple[Question, ...] = ()


@dataclass
class SiteBook:
    """Each of `names` has the files that it is for, if not all. `named` has those with no meaning yet too.

    `slips` are those of no one asset. `patterns` are the cells under File.
    """

    assets: list[About] = field(default_factory=list)
    names: list[tuple[Name, str]] = field(default_factory=list)
    named: list[str] = field(default_factory=list)
    decisions: list[About] = field(default_factory=list)
    shutdowns: list[tuple[Shutdown, Place]] = field(default_factory=list)
    slips: list[Question] = field(default_factory=list)
    patterns: list[tuple[str, Place]] = field(default_factory=list)


def read_site(path: Path) -> SiteBook:
    """Raises InputError if the workbook as a whole cannot be read. The result is shared: do not change it."""
    name = shown_name(path)
    try:
        FILE_SIZE.check(path.stat().st_size / MB, Place(name))
        return _read(name, path.read_bytes())
    except OSError as error:
        raise InputError.at(Place(name), f"the site workbook cannot be opened ({error.strerror})") from error


@lru_cache(maxsize=16)
def _read(name: str, content: bytes) -> SiteBook:
    book = SiteBook()
    for sheet in read_sheets(name, content):
        if sheet.name in (GUIDE, LISTS) or not (kind := kind_of(sheet)):
            continue
        # Without its Assets or Names a file may be misread, so a sheet that cannot be read stops them all.
        for row in rows_of(sheet, kind):
            try:
                _READERS[kind](row, book)
                if kind in (ASSETS, NAMES) and row.text("File"):
                    book.patterns.append((row.text("File"), row.place("File")))
            except InputError as error:
                book.slips += _as(Effect.INFORM, error, "the row does not count")
    return book


def _as(effect: Effect, error: InputError, so: str) -> tuple[Question, ...]:
    return tuple(replace(each, effect=effect, message=f"{each.message}, so {so}") for each in error.problems)


def _asset(row: Row, book: SiteBook) -> None:
    tag, file, lexicon = row.text("Tag"), row.text("File"), lexicon_of(layouts())
    if not (tag or file):
        raise row.slip("Tag", "there is neither a Tag nor a File", "type the asset's Tag")
    givens: list[Given] = []
    slips: list[Question] = []
    for header in row.columns:
        cell = row.cell(header)
        if header in ("Tag", "File") or means_missing(cell) or squeeze(header) in _FOR_PEOPLE:
            continue
        if lexicon.names_setting(header):
            givens.append(Given(header, cell, row.place(header)))
            continue
        meant = lexicon.nearest_setting(header, 0.7)
        remedy = (
            f'head the column "{meant.label}"' if meant else f"head the column with a setting, or {NOTES}"
        )
        error = row.slip(header, f"{quote(header)} is not a setting", remedy)
        slips += _as(
            Effect.WITHHOLD if meant or not isinstance(cell, str) else Effect.INFORM, error, "it is unused"
        )
    place = row.place("Tag" if tag else "File")
    book.assets.append(About(tag, row.text("Site") or None, place, file, tuple(givens), slips=tuple(slips)))


def _name(row: Row, book: SiteBook) -> None:
    name, means, lexicon = row.text("Name"), row.text("Means"), lexicon_of(layouts())
    book.named.append(name)
    if not means:
        return  # `new site` lists names for somebody to answer, and the asset's own question is still open.
    if not name:
        raise row.slip("Name", "Name is empty", "type the word as the files have it")
    # Any word may be a value, such as "No access", but one that is nearly a column's name was meant as that.
    known = lexicon.names_column(means) or lexicon.names_setting(means) or squeeze(means) in _values()
    if not known and (close := difflib.get_close_matches(means.capitalize(), meanings(), 1, 0.8)):
        raise row.slip("Means", f"{quote(means)} is no column or setting", f'type "{close[0]}" under Means')
    book.names.append((Name(name, means, row.place("Name")), row.text("File")))


def meanings() -> list[str]:
    """What a name may mean, besides a value: to be ignored, or any study's column or setting."""
    fields = [each for layout in layouts() for each in (*layout.columns, *layout.settings)]
    return [IGNORE, *sorted({each.label for each in fields} | {"Tag", "Circuit", "Site", "In service"})]


@lru_cache(maxsize=1)
def _values() -> frozenset[str]:
    fields = [each for layout in layouts() for each in (*layout.columns, *layout.settings)]
    choices = [each.kind.options for each in fields if isinstance(each.kind, Choice)]
    words = [word for options in choices for name, others in options.items() for word in (name, *others)]
    return frozenset(map(squeeze, [IGNORE, *words]))


def _decision(row: Row, book: SiteBook) -> None:
    if not (tag := row.text("Tag")):
        raise row.slip("Tag", "the decision has no Tag", "type the asset's Tag")
    about = About(tag, row.text("Site") or None, row.place("Tag"))
    try:
        decision = _decided(row)
    except InputError as error:
        # What was meant is not known, and a renewal can bring a date forward.
        about = replace(about, slips=_as(Effect.WITHHOLD, error, "the decision does not count"))
    else:
        if decision.approver:
            about = replace(about, decision=decision)
        else:
            unsigned = row.slip("Approved by", "nobody has approved it", "type a name under Approved by")
            about = replace(about, slips=_as(Effect.INFORM, unsigned, "the decision does not count"))
    book.decisions.append(about)


def _decided(row: Row) -> Decision:
    if not (kind := _DECIDED.get(squeeze(said := row.text("Decision")))):
        message = f"{quote(said)} is not a decision" if said else "Decision is empty"
        raise row.slip("Decision", message, f"choose one of {', '.join(Decided)}")
    day, until = row.day("Date"), row.day("Until") if kind is Decided.DEFERRED else None
    if until and until < day:
        raise row.slip("Until", "Until is before the decision's Date", "correct one of the two dates")
    if kind is Decided.REVIEWED and not row.text("Item"):
        raise row.slip("Item", "the review names no question", "type the question's code under Item")
    unknown = (each for each in row.columns if each not in HEADERS[DECISIONS] and row.cell(each) is not None)
    if "Item" not in row.columns and (header := next(unknown, None)):
        # It may name the item, and a decision with none covers the whole asset.
        raise row.slip(
            header, f"there is no Item column, and {quote(header)} is not known", "head a column Item"
        )
    approver = "" if means_missing(row.cell("Approved by")) else row.text("Approved by")
    return Decision(kind, row.text("Item"), day, approver, row.place("Item"), until, row.text("Reason"))


def _shutdown(row: Row, book: SiteBook) -> None:
    name, site, tag = row.text("Name") or "Shutdown", row.text("Site") or None, row.text("Tag") or None
    book.shutdowns.append((Shutdown(name, row.day("Start"), site, tag), row.place("Tag" if tag else "Site")))


_READERS: dict[str, Callable[[Row, SiteBook], None]] = {
    ASSETS: _asset,
    NAMES: _name,
    DECISIONS: _decision,
    SHUTDOWNS: _shutdown,
}
