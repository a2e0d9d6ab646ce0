"""Settings that change how tables are found, such as "Wall column" and "Study"."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlcorrosion.model.place import column_letters
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.schema import Layout
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import Sheet, quote
from xlcorrosion.model.units import find_unit
from xlcorrosion.model.words import squeeze
from xlcorrosion.reading.binding import Binder
from xlcorrosion.reading.body import Body
from xlcorrosion.reading.header import Header
from xlcorrosion.reading.lexicon import ASSET, Lexicon, lexicon_of
from xlcorrosion.reading.numbers import is_number
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.resolve import Resolver
from xlcorrosion.reading.sidecars import Outside
from xlcorrosion.reading.survey import Survey, survey

_LETTERS = re.compile(r"[A-Za-z]{1,2}")
_SMALLEST_SAMPLE = 8


@dataclass(frozen=True)
class Surveyed:
    """A file's sheets as they read under its `hints`, which are the settings of the asset."""

    lexicon: Lexicon
    surveys: list[Survey]
    hints: Settings
    questions: list[Question]


def survey_sheets(sheets: Sequence[Sheet], layouts: Sequence[Layout], outside: Outside) -> Surveyed:
    """A first look finds the file's own hints, and the headers that letters stand for."""
    plain = lexicon_of(layouts, outside.synonyms)

    def look(lexicon: Lexicon, hints: Settings) -> list[Survey]:
        return [survey(Binder(sheet, lexicon, hints)) for sheet in sheets]

    first = Resolver(plain, [outside.beneath, *outside.levels]).settings(ASSET)
    lexicon, surveys = plain, look(plain, first)
    given = [given for each in surveys for given in each.given]
    hints = Resolver(plain, [outside.beneath, given, *outside.levels]).settings(ASSET)
    questions = list(_bad_hints(hints, layouts))
    chosen = {key.removesuffix(" column"): _header(hints, key, surveys) for key in _keys(hints, " column")}
    if chosen:
        lexicon = lexicon_of(layouts, outside.synonyms | {label: [text] for label, text in chosen.items()})
    if chosen or _keys(hints, " unit", "study") != _keys(first, " unit", "study"):
        surveys = look(lexicon, hints)
    stated = [*outside.beneath, *given, *(each for level in outside.levels for each in level)]
    likely = _likely(surveys, stated, lexicon)
    headers = [header for each in surveys for header, _ in each.tables]
    beside = {each.layout.key for each in headers if not each.layout.last_resort}
    extended = any(layout.auxiliary and layout.key in beside for layout in layouts)
    for at, each in enumerate(surveys):
        unread = extended and (each.incomplete or (each.free and not each.tables))
        if likely or unread or (beside and any(header.layout.last_resort for header, _ in each.tables)):
            surveys[at] = survey(Binder(each.sheet, lexicon, hints, likely, beside))
    return Surveyed(lexicon, surveys, hints, questions)


def _keys(settings: Settings, *endings: str) -> list[str]:
    return [key for key in settings.given if key.endswith(endings)]


def _header(hints: Settings, key: str, surveys: Sequence[Survey]) -> str:
    """The header that a "... column" setting names. A letter is that column of the file's longest table.

    On other sheets it is that header which is then looked for, as they may be laid out otherwise.
    """
    named = str(hints[key].value)
    if not _LETTERS.fullmatch(named):
        return named
    lists = [
        (len(body.rows), {at: header.text(at) for at in header.parts})
        for each in surveys
        for header, body in each.tables
    ]
    lists += [
        (len(block.columns[0].rows), {spare.place.column or 0: spare.header for spare in block.columns})
        for each in surveys
        for block in each.blocks
        if not block.form and block.columns
    ]
    if any(squeeze(text) == squeeze(named) for _, texts in lists for text in texts.values()):
        return named
    lettered = (
        text
        for _, texts in sorted(lists, key=lambda each: -each[0])
        for at, text in texts.items()
        if text and column_letters(at) == named.upper()
    )
    return next(lettered, named)


def _likely(surveys: Sequence[Survey], given: Sequence[Given], lexicon: Lexicon) -> str | None:
    """The study that a table with no known names is of, where the rest of the file or its rows tell."""
    headers = [header for each in surveys for header, _ in each.tables]
    nameless = [each for each in headers if each.layout.names and each.keys.isdisjoint(each.layout.names)]
    if not nameless:
        return None
    keys = {each.layout.key for each in headers if each.item}
    for each in given:
        owners = [key for key, names in lexicon.settings.items() if names.matches(each.label)]
        keys.update(owners if len(owners) == 1 and owners != [ASSET] else ())
    if not keys and any(_follows_items(each.sheet, *table) for each in surveys for table in each.tables):
        keys = {
            layout.key
            for layout, _ in lexicon.columns
            if layout.wide and set(layout.names) & set(layout.needs[0])
        }
    return keys.pop() if len(keys) == 1 and keys != {each.layout.key for each in nameless} else None


def _follows_items(sheet: Sheet, header: Header, body: Body) -> bool:
    """Whether the first column names the same places in each survey, and does not merely count a sample."""
    first, dated = header.span.start, "date" in header.bound
    if first in header.read or not (dated or "date" in header.keys):
        return False
    counts = Counter(sheet.cell(row, first) for row in body.rows)
    if None in counts or (len(counts) >= _SMALLEST_SAMPLE and all(map(is_number, counts))):
        return False
    return not dated or 2 * sum(count > 1 for count in counts.values()) > len(counts)


def _bad_hints(hints: Settings, layouts: Sequence[Layout]) -> Iterator[Question]:
    keys = list(dict.fromkeys(layout.key for layout in layouts))
    for key in _keys(hints, " unit", "study"):
        value, place, label = str(hints[key].value), hints[key].place, hints[key].field.label
        # In a workbook, "Study" may just as well label the name of the job.
        if key == "study" and place.row is None and squeeze(value) not in map(squeeze, keys):
            yield refuse("unknown-study", place, f"Study: {quote(value)} is not one of {', '.join(keys)}")
        elif key != "study" and find_unit(value) is None:
            yield refuse("unknown-unit", place, f"{label}: {quote(value)} is not a known unit", subject=label)
