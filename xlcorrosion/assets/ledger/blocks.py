"""The account of the ranges outside every table: other sheets, lists, forms and notes."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from xlcorrosion.assets.ledger import asking, limits, numbers, quoted, results, shapes
from xlcorrosion.assets.ledger.trial import Trials
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.assets.ledger.words import harmless_header, names_other_thing
from xlcorrosion.model.entry import Entry
from xlcorrosion.model.leftovers import Block
from xlcorrosion.model.questions import Question
from xlcorrosion.model.sheet import show
from xlcorrosion.model.table import Table
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.studies.catalogue import layouts


class _Known:
    """A block, told from others by identity. A register's assets all have the same ones, read only once."""

    def __init__(self, block: Block) -> None:
        self.block = block

    def __hash__(self) -> int:
        return id(self.block)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Known) and other.block is self.block


@lru_cache(maxsize=64)
def _open_columns(known: _Known) -> tuple[list[Values], Question | None]:
    """The columns that are still to be weighed, and any question that the block raises by itself."""
    block, passed = known.block, None
    columns = [found for each in block.columns if not each.settled and (found := Values(each)).distinct]
    if not block.form:
        columns = shapes.untallied(columns)
    if not (block.form or block.lacking):
        columns, passed = limits.weigh(columns)
    return [each for each in columns if not harmless_header(each.spare.header)], passed


def entry(block: Block, studies: Sequence[Trials]) -> Entry:
    texts = [each.header for each in block.columns if each.header and not block.form]
    texts = texts or [
        show(each.cells[0]) for each in block.columns if not each.header and each.cells[0] is not None
    ]
    what = ", ".join(texts)
    if block.settled:
        return Entry(block.place, what, block.settled)
    if not block.form and names_other_thing(f"{block.place.sheet or ''} {block.title}") and not block.lacking:
        return Entry(block.place, what, "Its title names something else")
    columns, passed = _open_columns(_Known(block))
    if shapes.is_legend(block):
        used = {cell for each in studies for cell in _read(each)}
        columns = [each for each in columns if not block.form or shapes.explains_use(each, used)]
    kinds = tuple(dict.fromkeys(kind for each in studies for kind in each.stakes.alarms))
    worded = (each for each in columns if each.texts and kinds)
    told = (asking.of_text(each, kinds, shapes.answered(each.spare, block.columns)) for each in worded)
    said = next(filter(None, told), None)
    tables = [(table, each) for each in studies if each.could_worsen for table in _latest(each)]
    weighed = next((question for pair in tables for question in _weigh(block, columns, *pair)), None)
    weighed = passed or weighed
    if weighed is None and block.lacking:
        weighed = asking.unfinished(block, _may_be_whole(columns))
    figures = any(each.numbers is not None or each.dates for each in columns)
    rule = "Its figures would make nothing more urgent" if figures else "Text that reports no damage"
    return Entry(block.place, what, rule, tuple(filter(None, (weighed, said))))


def _latest(trials: Trials) -> list[Table]:
    """The last table of each kind is the one most like any that follow it."""
    readings = {each.like or each.key for each in trials.stakes.numbers if each.reading}
    return list(
        {each.layout: each for each in trials.inputs.tables if not readings.isdisjoint(each.columns)}.values()
    )


def _weigh(block: Block, columns: Sequence[Values], table: Table, trials: Trials) -> Iterator[Question]:
    for found in columns:
        if (at := results.next_date(found, table, trials, False)) is not None:
            yield asking.own_date(found, at)
        if question := quoted.ask(found, table, trials):
            yield question
        if found.numbers is None or found.counts_up:
            continue
        if found.whole and not found.unit and (block.form or found.has_strange_unit):
            continue
        named = _named(found, table)
        taken = [
            each
            for each in numbers.candidates(found, table, trials, False)
            if not named or each.stake.key in named
        ]
        if block.form:
            taken = [each for each in taken if not numbers.is_extreme(each, table, trials)]
        if not taken or (not block.form and _repeats(columns, trials)):
            continue
        for each in sorted(taken, key=lambda each: not (each.stake.reading and not block.form)):
            if each.stake.reading and _continues(block, columns, found, each, table):
                yield asking.more_readings(block, found, each.field)
            elif outcome := numbers.try_apart(each, table, trials, block.form):
                yield asking.unread(found, each.field, outcome, block)


def _named(found: Values, table: Table) -> set[str]:
    """The fields that a header is known to name. It can then be no other."""
    names = next(names for layout, names in lexicon_of(layouts()).columns if layout is table.layout)
    return {each.field.key for each in names.matches(found.spare.header)}


def _continues(
    block: Block, columns: Sequence[Values], found: Values, taken: numbers.Candidate, table: Table
) -> bool:
    """Whether the readings stand in a table of their own, which may be overdue however sound they are."""
    own = table.columns.get(taken.stake.key)
    shift = (block.place.column or 1) - (table.headings[0].place.column or 1)
    places = own.columns[:1] + own.columns[-1:] if own else []
    same_place = (found.spare.place.column or 0) - shift in places
    dated = any(each.dates for each in columns)
    headless = not any(each.header for each in block.columns)
    nearly = block.nearly == table.layout.key
    return not block.form and (((headless or dated) and same_place) or (taken.strong and (dated or nearly)))


def _read(trials: Trials) -> set[object]:
    """Every value in the study's tables, as it was written."""
    read: set[object] = set()
    for table in trials.inputs.tables:
        read.update(cell for spare in table.spare for cell in spare.cells)
        for column in table.columns.values():
            if isinstance(column.values, list):
                read.update(column.values)
            else:
                unit = getattr(column.field.kind, "unit", None)
                read.update(
                    (column.values * (column.unit.per(unit) if unit and column.unit else 1)).round(6).tolist()
                )
    return read


def _repeats(columns: Sequence[Values], trials: Trials) -> bool:
    """Whether a list holds no figure or name but those that were read, as the data of a chart does."""
    read = _read(trials)
    return all(
        {*(each.dates or ())} - {None} <= read
        if each.dates
        else all(cell in read or show(cell) in read for cell in each.distinct)
        or (
            each.numbers is not None
            and {value for value in each.numbers.round(6).tolist() if value == value} <= read
        )
        for each in columns
    )


def _may_be_whole(columns: Sequence[Values]) -> bool:
    """Whether an unfinished table has unknown measurements, which may be what it lacks."""
    lexicon = lexicon_of(layouts())
    unknown = (
        each for each in columns if each.numbers is not None and not lexicon.names_column(each.spare.header)
    )
    return any(
        each.unit or not each.whole or (len(each.distinct) > 2 and not each.counts_up) for each in unknown
    )
