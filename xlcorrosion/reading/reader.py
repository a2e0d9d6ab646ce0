"""A file to its typed tables and settings: the one way in, for every study."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlcorrosion.files import read_sheets
from xlcorrosion.files.limits import FILE_SIZE, MB
from xlcorrosion.model.problems import InputError, Place, Problem
from xlcorrosion.model.questions import inform
from xlcorrosion.model.schema import Layout
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import Sheet, quote
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import find_unit
from xlcorrosion.model.words import squeeze
from xlcorrosion.reading.asides import without_asides
from xlcorrosion.reading.columns import Source, TableBuilder
from xlcorrosion.reading.continued import headless_sheets
from xlcorrosion.reading.convert import Conventions
from xlcorrosion.reading.document import Document
from xlcorrosion.reading.headers import Binder, lacking
from xlcorrosion.reading.lexicon import ASSET, Lexicon, lexicon_of
from xlcorrosion.reading.numbers import COMMA, POINT
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.resolve import Resolver
from xlcorrosion.reading.sidecars import Outside, read_outside, unknown
from xlcorrosion.reading.survey import Survey, survey, unread_surveys


@dataclass
class Book:
    tables: list[Table] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_document(
    path: Path,
    name: str,
    layouts: Sequence[Layout],
    overrides: Mapping[str, object],
    site: Outside | None = None,
) -> Document:
    """Bad input raises nothing: it is in the document's `questions`, under the file name `name`.

    `site` holds the site's own `names`, and the settings that stand `beneath` the file's.
    """
    sha256 = None
    try:
        content = _content(path, name)
        sha256 = hashlib.sha256(content).hexdigest()
        sheets = [without_asides(sheet) for sheet in read_sheets(name, content)]
        if not sheets:  # a field sheet on which nothing was typed
            return Document(name, sha256, layouts=tuple(layouts))
        outside = read_outside(path, overrides)
        if site:
            outside = replace(outside, beneath=site.beneath, names=site.names)
            for each in site.names:
                outside.synonyms.setdefault(squeeze(each.means), []).append(each.name)
        return replace(_read(Book(), name, sheets, layouts, outside), sha256=sha256)
    except InputError as error:
        return Document(name, sha256, questions=error.problems, layouts=tuple(layouts))


def _content(path: Path, name: str) -> bytes:
    try:
        FILE_SIZE.check(path.stat().st_size / MB, Place(name))
        return path.read_bytes()
    except OSError as error:
        hint = "; close any program that has it locked" if isinstance(error, PermissionError) else ""
        raise InputError.at(Place(name), f"the file cannot be opened ({error.strerror}){hint}") from error


def _read(
    book: Book, name: str, sheets: list[Sheet], layouts: Sequence[Layout], outside: Outside
) -> Document:
    lexicon, surveys, hints = _survey(sheets, layouts, outside)
    book.problems += [problem for level in outside.levels for problem in unknown(level, lexicon)]
    book.problems += _bad_hints(hints, layouts)
    mark = {"point": POINT, "comma": COMMA}.get(hints.text("decimal_mark") or "")
    stated = Conventions(hints.text("units"), mark, hints.text("date_order"))
    stated = replace(stated, epoch=sheets[0].epoch) if sheets else stated
    builders = [
        TableBuilder(each.sheet, *table, stated, lexicon) for each in surveys for table in each.tables
    ]
    given = _date_tables([given for each in surveys for given in each.given], builders, lexicon)

    for builder in builders:
        nearest = sorted(surveys, key=lambda each: each.sheet is not builder.sheet)
        table = replace(
            builder.table(), bare_date=next((at for each in nearest for at in each.bare_dates), None)
        )
        book.problems += builder.problems
        book.warnings += builder.warnings
        if len(table):
            book.tables.append(table)
            book.notes += _hidden(builder.sheet, table)
        else:
            book.notes.append(f"The table at {table.place.within_file} has no readings.")
    _account_for_sheets(book, name, surveys, bool(builders), layouts)
    if book.tables:
        book.problems += [problem for each in surveys for problem in unread_surveys(each, lexicon)]
        book.problems += headless_sheets(surveys)

    seen = Conventions().seeing(each.cell for each in given)
    if builders and any(isinstance(each.cell, str) and any(map(str.isdigit, each.cell)) for each in given):
        seen = seen.otherwise(builders[0].conventions)
    questions = [
        *dict.fromkeys(book.problems),
        *(inform("reader", None, each.rstrip(".")) for each in book.warnings),
        *(each for sheet in sheets for each in sheet.questions),
    ]
    return Document(
        name,
        None,
        tuple(book.tables),
        (),
        tuple(questions),
        tuple(book.notes),
        tuple(given),
        tuple(layouts),
        outside,
        stated,
        seen,
    )


def _survey(
    sheets: list[Sheet], layouts: Sequence[Layout], outside: Outside
) -> tuple[Lexicon, list[Survey], Settings]:
    """Hints such as "Wall column" change how tables are found, so any in the workbook need a second look."""
    plain = lexicon_of(layouts, outside.synonyms)

    def look(hints: Settings) -> tuple[Lexicon, list[Survey]]:
        chosen = {
            key.removesuffix(" column"): [str(hints[key].value)] for key in _hints(hints) if " column" in key
        }
        lexicon = lexicon_of(layouts, outside.synonyms | chosen) if chosen else plain
        return lexicon, [survey(Binder(sheet, lexicon, hints)) for sheet in sheets]

    first = Resolver(plain, [outside.beneath, *outside.levels]).settings(ASSET)
    lexicon, surveys = look(first)
    hints = Resolver(
        plain, [outside.beneath, [given for each in surveys for given in each.given], *outside.levels]
    ).settings(ASSET)
    if _hints(hints) != _hints(first):
        lexicon, surveys = look(hints)
    return lexicon, surveys, hints


def _hints(settings: Settings) -> list[str]:
    return [key for key in settings.given if key == "study" or key.endswith((" column", " unit"))]


def _bad_hints(hints: Settings, layouts: Sequence[Layout]) -> list[Problem]:
    keys = list(dict.fromkeys(layout.key for layout in layouts))
    problems = []
    for key in _hints(hints):
        value, place = str(hints[key].value), hints[key].place
        # In a workbook, "Study" may just as well label the name of the job.
        if key == "study" and place.row is None and squeeze(value) not in map(squeeze, keys):
            problems.append(Problem(place, f"Study: {quote(value)} is not one of {', '.join(keys)}"))
        elif key.endswith(" unit") and find_unit(value) is None:
            problems.append(Problem(place, f"{hints[key].field.label}: {quote(value)} is not a known unit"))
    return problems


def _date_tables(given: list[Given], builders: list[TableBuilder], lexicon: Lexicon) -> list[Given]:
    """Each of several inspection dates in a file dates the rows beneath it. Gives the other settings."""
    names = lexicon.settings[ASSET]
    dates = [
        each for each in given if any(m.field.key == "inspection_date" for m in names.matches(each.label))
    ]
    if len({each.cell for each in dates}) < 2:
        return given
    for builder in builders:
        own = [each for each in dates if each.place.sheet == builder.sheet.name]
        wanted = next((column for column in builder.header.layout.columns if column.key == "date"), None)
        if own and wanted and "date" not in builder.sources:
            above = [
                [each for each in own if (each.place.row or 0) <= row] or own[:1] for row in builder.rows
            ]
            if all(
                len({each.cell for each in over if each.place.row == over[-1].place.row}) == 1
                for over in above
            ):
                cells, places = [over[-1].cell for over in above], [over[-1].place for over in above]
                rows, columns = [each.row or 0 for each in places], [each.column or 0 for each in places]
                builder.sources["date"] = Source(wanted, cells, rows, columns, [None] * len(cells))
    dated = all("date" in builder.sources for builder in builders)
    return [each for each in given if each not in dates] if dated else given


def _hidden(sheet: Sheet, table: Table) -> list[str]:
    where = f" of sheet {sheet.name}" if sheet.name else ""
    count = len(sheet.hidden_rows.intersection(table.rows))
    notes = [f"Hidden rows{where} were read like the others: {count}."] if count else []
    return [*notes, f"Sheet {sheet.name} is hidden, and was read like the others."] if sheet.hidden else notes


def _account_for_sheets(
    book: Book, name: str, surveys: list[Survey], headed: bool, layouts: Sequence[Layout]
) -> None:
    """Say what was left unread; with nothing read at all, that is the file's problem."""
    incomplete = [
        Problem(each.sheet.place(h.bottom), lacking(h)) for each in surveys for h in each.incomplete
    ]
    for each in surveys:
        book.warnings += each.warnings
        book.notes += each.sheet.notes
        if each.sheet.name and each.sheet.rows and not (each.tables or each.given or each.incomplete):
            book.notes.append(
                f"Sheet {each.sheet.name} has no table or setting that is known, and was not read."
            )
    if book.tables:
        book.warnings += [f"Not read, at {each.place.within_file}: {each.message}." for each in incomplete]
    elif headed or incomplete:
        empty = [each.sheet.place(header.bottom) for each in surveys for header, _ in each.tables]
        book.problems += incomplete or [
            Problem(place, "there are no readings under these headers") for place in empty
        ]
    else:
        needs = {
            layout.key: ", ".join(dict.fromkeys(layout.column(group[0]).label for group in layout.needs))
            for layout in reversed(layouts)
        }
        kinds = "; ".join(f"{columns} ({key})" for key, columns in reversed(needs.items()))
        remedy = 'To name another header, set "Wall column" or the like'
        message = f"no table was found. Its headers must include: {kinds}. {remedy}"
        book.problems.append(Problem(Place(name), message))
