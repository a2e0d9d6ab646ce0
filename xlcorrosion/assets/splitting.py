"""A document to the assets that it holds. Every value keeps its cell."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import PurePosixPath

from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.handing_out import Claimants
from xlcorrosion.assets.identity import Identity, plain
from xlcorrosion.assets.owners import JOINER, Owner, owners_of
from xlcorrosion.assets.site.applying import Said
from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question
from xlcorrosion.model.schema import ASSET_SETTINGS
from xlcorrosion.model.settings import Setting, Settings
from xlcorrosion.model.sheet import show
from xlcorrosion.model.table import Table
from xlcorrosion.reading.document import Document
from xlcorrosion.reading.lexicon import ASSET, lexicon_of
from xlcorrosion.reading.pairs import Given
from xlcorrosion.studies.catalogue import studies

_TAG = next(each for each in ASSET_SETTINGS if each.key == "tag")


@dataclass(frozen=True)
class Piece:
    """What one file holds of one asset. `latest` is the date of its latest reading."""

    identity: Identity
    asset: Asset
    latest: date | None = None
    field_sheet: bool = False

    @property
    def broken(self) -> bool:
        """Whether it holds only why its file could not be read."""
        return not self.asset.tables


@dataclass
class _Holding:
    """`document` has the settings that are written for it, and `place` is where its name stands."""

    document: Document
    identity: Identity
    place: Place | None = None
    tables: list[Table] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def split(document: Document, said: Said) -> list[Piece]:
    """In the order of the file. A file with nothing in it and nothing wrong with it holds no asset."""
    if not (document.tables or document.questions):
        return []
    holdings: dict[str, _Holding] = {}
    shared, asked = [], []
    for part in _by_stated_tag(document):
        settings = part.settle(())[0]
        own = _identity(Owner(), settings, document.name)
        for table in part.tables:
            owners = owners_of(table, settings.text("tag"))
            asked += owners.questions
            if not owners.records and table.layout is not studies()[table.layout.key].layout:
                shared.append(table)  # such as priors by failure mode, which are for every machine
            elif not owners.records:
                holdings.setdefault(own.key(""), _Holding(part, own)).tables.append(table)
            for owner, rows, held in _divided(table, owners.records, owners.columns):
                identity = _identity(owner, settings, document.name)
                holding = _Holding(part, identity, owners.columns[-1].cell(rows[0]))
                holdings.setdefault(identity.key(""), holding).tables.append(held)
    found = _unambiguous(list(holdings.values())) or [_Holding(document, own)]
    claimants = Claimants([(each.identity, each.tables) for each in found])
    for takers, block in (share for each in document.blocks for share in claimants.of_block(each)):
        for taker in takers:
            found[taker].blocks.append(block)
    for question in document.questions:
        for taker in claimants.of_place(question.place):
            found[taker].questions.append(question)
    return [_piece(each, shared, asked, said) for each in found]


def _by_stated_tag(document: Document) -> Iterator[Document]:
    """Where a Tag is written above each table, as with a sheet for each vessel, a document for each."""
    names = lexicon_of(document.layouts, document.outside.synonyms).settings[ASSET]
    keys = {each: [match.field.key for match in names.matches(each.label)][:1] for each in document.given}
    naming = next(
        (
            stated
            for key in ("tag", "circuit")
            if (stated := [each for each in document.given if keys[each] == [key]])
        ),
        [],
    )
    if len({plain(show(each.cell)) for each in naming}) < 2:
        yield document
        return
    # A table has the settings between it and the table above. Those on sheets with no table are for all.
    above: dict[int, list[Given]] = defaultdict(list)
    common: list[Given] = []
    for given in document.given:
        beside = [at for at, each in enumerate(document.tables) if each.place.sheet == given.place.sheet]
        below = (at for at in beside if max(document.tables[at].rows) >= (given.place.row or 0))
        (above[next(below, beside[-1])] if beside else common).append(given)
    parts: list[Document] = []
    for at, table in enumerate(document.tables):
        tags = {plain(show(each.cell)) for each in above[at] if each in naming}
        if len(tags) == 1:
            inherited = [each for each in common if keys[each] != keys[naming[0]]]
            labels = {each.label for each in above[at]}
            given_here = (*(each for each in inherited if each.label not in labels), *above[at])
            parts.append(replace(document, tables=(table,), given=given_here))
        elif not tags and parts and parts[-1].tables[-1].place.sheet == table.place.sheet:
            parts[-1] = replace(
                parts[-1], tables=(*parts[-1].tables, table), given=(*parts[-1].given, *above[at])
            )
        else:
            parts = []
            break
    yield from parts or [document]


def _identity(owner: Owner, settings: Settings, file: str) -> Identity:
    path = PurePosixPath(file)
    site = owner.site or settings.text("site")
    equipment = owner.equipment or settings.text("tag")
    circuit = owner.circuit or ("" if equipment else settings.text("circuit"))
    if not circuit or plain(circuit) == plain(equipment):
        return Identity(equipment, site, True) if equipment else Identity(path.stem, site, aliases=(file,))
    if not equipment and (len(circuit) > 2 and not circuit.isdecimal()):
        return Identity(circuit, site, True)
    # Another file's line 1 is another line.
    equipment = equipment or str(path.with_suffix(""))
    return Identity(f"{equipment}{JOINER}{circuit}", site, True, (equipment, circuit))


def _unambiguous(holdings: list[_Holding]) -> list[_Holding]:
    """A circuit answers to its equipment's name, but to its own only if no other circuit has that."""
    uses = Counter(plain(each.identity.aliases[-1]) for each in holdings if each.identity.aliases)
    for each in holdings:
        if each.identity.aliases and uses[plain(each.identity.aliases[-1])] > 1:
            each.identity = replace(each.identity, aliases=each.identity.aliases[:1])
    return holdings


def _divided(
    table: Table, records: dict[Owner, list[int]], naming: Sequence[Spare]
) -> Iterator[tuple[Owner, list[int], Table]]:
    """The columns that name an asset have then been used, and are no part of the names of its items."""
    if not records:
        return
    places = {each.place for each in naming}
    spare = tuple(
        replace(each, settled="Names the asset") if each.place in places else each for each in table.spare
    )
    numbers = {each.column for each in places}
    columns = {key: each for key, each in table.columns.items() if each.columns[0] not in numbers}
    if not all(columns.keys() & set(group) for group in table.layout.needs):
        columns = table.columns
    table = replace(table, spare=spare, columns=columns)
    parts = table.divide(list(records.values())) if len(records) > 1 else [table]
    yield from zip(records, records.values(), parts, strict=True)


def _piece(holding: _Holding, shared: Sequence[Table], asked: Sequence[Question], said: Said) -> Piece:
    document, identity = holding.document, holding.identity
    studied = {table.layout.key for table in holding.tables}
    tables = (*holding.tables, *(each for each in shared if not studied or each.layout.key in studied))
    columns = [
        given
        for table in holding.tables
        for given in document.column_settings(
            replace(
                table, spare=tuple(each for each in table.spare if each.setting not in ("tag", "circuit"))
            )
        )
    ]
    settings, by_study, questions = document.settle(tables, columns, said.givens(identity))
    if holding.place or (identity.stated and "tag" not in settings):
        place = holding.place or settings["circuit"].place
        tag = {"tag": Setting(_TAG, identity.tag, None, identity.tag, place, _TAG.label)}
        settings = Settings(tag | settings.given | tag)
        by_study = {key: Settings(each.given | tag) for key, each in by_study.items()}
    identity = replace(identity, site=identity.site or settings.text("site"))
    rows = said.about(identity)
    asset = Asset(
        identity.tag,
        document.name,
        (document.name,),
        document.sha256,
        settings,
        by_study,
        tables,
        tuple(holding.blocks),
        (*holding.questions, *asked, *questions, *(slip for row in rows for slip in row.slips)),
        document.notes,
        tuple(row.decision for row in rows if row.decision),
    )
    dates = [max(filter(None, table.dates("date")), default=None) for table in tables if "date" in table]
    latest = max(filter(None, [*dates, settings.date("inspection_date")]), default=None)
    return Piece(identity, asset, latest, document.field_sheet)
