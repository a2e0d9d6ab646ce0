"""What to say of a file in which no table could be read."""

from collections.abc import Iterator, Sequence

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.sheet import quote
from xlcorrosion.reading.binding import Binder
from xlcorrosion.reading.choosing import best_header
from xlcorrosion.reading.header import Header
from xlcorrosion.reading.hints import Surveyed

_MOST_HEADERS = 12


def refusals(name: str, found: Surveyed) -> Iterator[Question]:
    """The headers that were found, the nearest study, and what is missing for it."""
    surveys = found.surveys
    nearly = [(each.sheet.place(header.bottom), header) for each in surveys for header in each.incomplete]
    empty = [each.sheet.place(header.bottom) for each in surveys for header, _ in each.tables]
    lists = [(each, block) for each in surveys for block in each.blocks if not block.form and block.columns]
    headed = [(each, block) for each, block in lists if any(spare.header for spare in block.columns)]
    if nearly:
        yield from (_lacking(place, header, list(map(header.text, header.parts))) for place, header in nearly)
    elif empty:
        yield from (
            refuse("no-readings", place, "there are no readings under these headers") for place in empty
        )
    elif headed:
        survey, block = max(headed, key=lambda each: len(each[1].columns[0].rows))
        parts = {spare.place.column or 0: [spare.header] for spare in block.columns if spare.header}
        row = block.place.row or 0
        nearest = best_header(Binder(survey.sheet, found.lexicon, found.hints), row, row, dict(parts))
        yield _lacking(survey.sheet.place(row), nearest, [text for (text,) in parts.values()])
    else:
        remedy = 'head each column, as the templates of "xlcorrosion new" do'
        yield refuse("no-table", lists[0][1].place if lists else Place(name), "no table was found", remedy)


def _lacking(place: Place, header: Header | None, texts: Sequence[str]) -> Question:
    headers = f"its headers are {wording.some(list(map(quote, texts)), _MOST_HEADERS)}"
    if header is None or not header.lacks:
        remedy = (
            'say what they mean under Names in the site workbook, such as "Wall" or "Date", '
            'or set "Wall column" or the like to a letter'
        )
        return refuse("no-table", place, f"no table was found that a study knows: {headers}", remedy)
    lacks = header.lacks
    message = (
        f"this looks like a {header.layout.key} table, but it has no column for {' or for '.join(lacks)}"
    )
    settings = wording.listed(f'"{label} column"' for label in lacks)
    remedy = (
        f"add it, or if it is there under another header, set {settings} to its letter "
        "or say what that header means under Names in the site workbook"
    )
    if header.otherwise:
        remedy += f'; or set "Study" to {header.otherwise} if the table is of that kind'
    return refuse("missing-column", place, f"{message}: {headers}", remedy, lacks[0])
