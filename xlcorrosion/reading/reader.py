"""A file to a document: the one way in, for every study."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from xlcorrosion.files import read_sheets
from xlcorrosion.files.limits import FILE_SIZE, MB
from xlcorrosion.model.leftovers import IGNORED, Block
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.schema import Layout
from xlcorrosion.model.sheet import Sheet
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import squeeze
from xlcorrosion.reading import unrecognised
from xlcorrosion.reading.asides import set_aside
from xlcorrosion.reading.borrowing import borrow_units
from xlcorrosion.reading.columns import TableBuilder
from xlcorrosion.reading.convert import Conventions
from xlcorrosion.reading.document import Document
from xlcorrosion.reading.hints import survey_sheets
from xlcorrosion.reading.lexicon import ASSET, IGNORE, Lexicon, lexicon_of
from xlcorrosion.reading.numbers import COMMA, POINT
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.records import Records, Source
from xlcorrosion.reading.sidecars import Outside, read_outside, unknown
from xlcorrosion.reading.skipped import skipped_blocks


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
        sheets = read_sheets(name, content)
        if not sheets:  # a field sheet on which nothing was typed
            return Document(name, sha256, layouts=tuple(layouts))
        outside = read_outside(path, overrides)
        if site:
            outside = replace(outside, beneath=site.beneath, names=site.names)
            for each in site.names:
                outside.synonyms.setdefault(each.means, []).append(each.name)
        return replace(
            _read(name, sheets, layouts, outside),
            sha256=sha256,
            field_sheet=any(each.field_sheet for each in sheets),
        )
    except InputError as error:
        return Document(name, sha256, questions=error.problems, layouts=tuple(layouts))


def _content(path: Path, name: str) -> bytes:
    try:
        FILE_SIZE.check(path.stat().st_size / MB, Place(name))
        return path.read_bytes()
    except OSError as error:
        hint = "close any program that has it locked" if isinstance(error, PermissionError) else ""
        raise InputError.at(Place(name), f"the file cannot be opened ({error.strerror})", hint) from error


def _read(name: str, sheets: list[Sheet], layouts: Sequence[Layout], outside: Outside) -> Document:
    sheets, blocks = set_aside(sheets, lexicon_of(layouts, outside.synonyms))
    found = survey_sheets(sheets, layouts, outside)
    lexicon, surveys, hints = found.lexicon, found.surveys, found.hints
    questions = [*(each for level in outside.levels for each in unknown(level, lexicon)), *found.questions]
    notes = [note for sheet in sheets for note in sheet.notes]
    mark = {"point": POINT, "comma": COMMA}.get(hints.text("decimal_mark") or "")
    stated = Conventions(hints.text("units"), mark, hints.text("date_order"), sheets[0].epoch)
    values = {
        squeeze(word): means
        for means, names in outside.synonyms.items()
        for word in names
        if squeeze(means) != IGNORE
    }
    builders = [
        TableBuilder(Records(each.sheet, *table, lexicon, values), stated)
        for each in surveys
        for table in each.tables
    ]
    given = [
        replace(given, cell=values.get(squeeze(given.cell), given.cell))
        if isinstance(given.cell, str)
        else given
        for each in surveys
        for given in each.given
    ]
    given = _date_tables(given, builders, lexicon)
    tables = []
    for builder in builders:
        if not stated.system:
            borrow_units(builder.records, given)
        nearest = sorted(surveys, key=lambda each: each.sheet is not builder.sheet)
        table = replace(
            builder.table(), bare_date=next((at for each in nearest for at in each.bare_dates), None)
        )
        questions += builder.questions
        tables += [table] if len(table) else []
        notes += _table_notes(builder.sheet, table)
    if not tables:
        questions += unrecognised.refusals(name, found)
    for each in surveys:
        questions += [*each.sheet.questions, *each.questions]
        skipped = (block for table in each.tables for block in skipped_blocks(each.sheet, *table))
        blocks += [_ignoring(block, lexicon) for block in (*each.blocks, *skipped)]
    seen = Conventions().seeing(each.cell for each in given)
    if builders and any(isinstance(each.cell, str) and any(map(str.isdigit, each.cell)) for each in given):
        seen = seen.otherwise(builders[0].conventions)
    return Document(
        name,
        tables=tuple(tables),
        blocks=tuple(blocks),
        questions=tuple(dict.fromkeys(questions)),
        notes=tuple(notes),
        given=tuple(given),
        layouts=tuple(layouts),
        outside=outside,
        stated=stated,
        seen=seen,
    )


def _ignoring(block: Block, lexicon: Lexicon) -> Block:
    """A line of a form is known by its label, or by its whole text."""
    columns = tuple(
        replace(each, settled=IGNORED)
        if lexicon.ignores(each.header or str(each.cells[0]) * block.form)
        else each
        for each in block.columns
    )
    return replace(block, columns=columns)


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
                [each for each in own if (each.place.row or 0) <= row] or own[:1]
                for row in builder.records.rows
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


def _table_notes(sheet: Sheet, table: Table) -> Iterator[str]:
    if not len(table):
        yield f"The table at {table.place.within_file} has no readings."
        return
    if count := len(sheet.hidden_rows.intersection(table.rows)):
        where = f" of sheet {sheet.name}" if sheet.name else ""
        yield f"Hidden rows{where} were read like the others: {count}."
    if sheet.hidden:
        yield f"Sheet {sheet.name} is hidden, and was read like the others."
