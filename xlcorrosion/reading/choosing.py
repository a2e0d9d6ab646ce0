"""Which kind of table some header cells begin."""

from dataclasses import replace
from itertools import takewhile

from xlcorrosion.model.questions import inform, refuse
from xlcorrosion.model.sheet import quote, show
from xlcorrosion.model.words import shipped, squeeze
from xlcorrosion.reading.binding import Binder
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.header import Header, Parts
from xlcorrosion.reading.names import FALLBACK, Match, unit_of
from xlcorrosion.reading.numbers import is_number


def best_header(binder: Binder, top: int, bottom: int, parts: Parts) -> Header | None:
    """The layout that explains the most columns, with a question where the choice is not safe."""
    study = squeeze(binder.hints.text("study") or "")
    found = [
        binder.bind(Header(layout, top, bottom, parts, squeeze(layout.key) == study), names)
        for layout, names in binder.lexicon.columns
        if not layout.auxiliary or layout.key in binder.beside
        if not layout.last_resort or squeeze(layout.key) == study or set(binder.beside) <= {layout.key}
    ]
    _mark(binder, found if not study else [])
    main = [each for each in found if not (each.layout.auxiliary or each.layout.last_resort)]
    extra = [each for each in found if each not in main and not each.missing]
    if extra and not any(not each.missing and each.layout.key in binder.beside for each in main):
        last = max(extra, key=lambda each: len(each.keys))
        whole = [len(each.keys) for each in main if not each.missing]
        if not whole or (last.layout.auxiliary and len(last.keys) > max(whole)):
            return last
    found = main
    most = max(len(each.keys) for each in found)
    if not most:
        return None
    named = any(not each.missing and not each.keys.isdisjoint(each.layout.names) for each in found)
    nothing = all(each.missing for each in found)
    for each in found:
        if (each.chosen or nothing or (each.layout.key == binder.likely and not named)) and _name_items(
            binder, each
        ):
            return each
    chosen = [each for each in found if each.chosen]
    found = (
        [each for each in chosen if not each.missing]
        or [each for each in chosen if len(each.keys) == most]
        or [each for each in found if not any(map(each.yields_to, found))]
    )
    found.sort(key=lambda header: (len(header.keys), not header.missing), reverse=True)
    complete = [header for header in found if not header.missing]
    if not complete:
        return found[0]
    best, fullest = complete[0], next(each for each in found if not each.missing or each.is_telling)
    if fullest.layout.key != best.layout.key and best.keys.isdisjoint(best.layout.names):
        fullest.otherwise = best.layout.key
        return fullest
    tied = [each for each in complete if len(each.keys) == len(best.keys)]
    rivals = sorted({each.layout.key for each in tied})
    if len(rivals) > 1:
        marked = [each for each in tied if _is_marked(binder, each)]
        if len({each.layout.key for each in marked}) == 1:
            return marked[0]
        message = f"these headers fit {' and '.join(rivals)} alike"
        best.questions = [
            refuse("which-study", binder.sheet.place(bottom), message, 'set "Study" to one of them')
        ]
    return best


def _mark(binder: Binder, found: list[Header]) -> None:
    """Words that only one study's tables use choose it as Study does, unless another explains more."""
    most = max((len(each.keys) for each in found if not each.missing), default=0)
    for each in found:
        if each.missing and len(each.keys) >= most and not replace(each, chosen=True).missing:
            each.chosen = _is_marked(binder, each)


def _is_marked(binder: Binder, header: Header) -> bool:
    """Whether the cells under a header hold a word that only this study's tables use."""
    marks = set(map(squeeze, shipped(header.layout.key).get("words", {}).get("marks", ())))
    return any(
        binder.below(header, at, lambda cell: isinstance(cell, str) and squeeze(cell) in marks)
        for at in header.parts
    )


def _name_items(binder: Binder, header: Header) -> bool:
    """Where only the items' names are missing, the first column that no field took gives them."""
    layout, missing = header.layout, header.missing
    if len(missing) != 1 or missing[0][0] not in layout.names or not header.measured:
        return False
    for column in sorted(header.parts.keys() - header.read):
        text = header.text(column)
        known = (
            binder.lexicon.names_column(text)
            or binder.lexicon.names_setting(text)
            or binder.lexicon.ignores(text)
        )
        if column < min(header.measured) and not known and _holds_names(binder, header, column):
            wanted = layout.column(missing[0][0])
            header.bound[wanted.key] = column, Match(wanted, None, FALLBACK)
            message = f"{quote(text)} is not a known header, and was taken as the {wanted.label}"
            remedy = f'if it is not, set "{wanted.label} column" to the right letter'
            header.questions.append(
                inform("name-assumed", binder.sheet.place(header.bottom, column), message, remedy, text)
            )
            return True
    return False


def _holds_names(binder: Binder, header: Header, column: int) -> bool:
    """Labels or whole numbers, of which none is given twice on one date."""
    rows = takewhile(binder.sheet.rows.__contains__, range(header.bottom + 1, header.bottom + 200))
    others = [at for key, (at, match) in header.bound.items() if not match.field.numeric]
    lines = [tuple(binder.sheet.cell(row, at) for at in (column, *others)) for row in rows]
    lines = [line for line in lines if line[0] is not None]
    measured = unit_of(header.text(column)) or any(
        is_date(name) or (is_number(name) and not show(name).isdecimal()) for name, *_ in lines
    )
    return bool(lines) and not measured and len(set(lines)) == len(lines)
