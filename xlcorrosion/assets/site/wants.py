"""What a folder's assets want of the site workbook: a row each, missing settings and unknown names."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.identity import Identity, plain
from xlcorrosion.assets.site.applying import steers_reader
from xlcorrosion.assets.site.reading import SiteBook
from xlcorrosion.model.questions import Effect
from xlcorrosion.model.schema import Field
from xlcorrosion.model.settings import DEFAULT
from xlcorrosion.model.words import squeeze
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.studies.catalogue import layouts

# A remedy quotes the word that is to be typed.
_QUOTED = re.compile(r'"([^"]+)"')
_UNDER_NAMES = "under Names"
_NAME = re.compile(r'say what "(.+?)" means(?:: "([^"]+)" if it is that)?')


@dataclass(frozen=True)
class Listing:
    """A row of Assets. It goes by its `file` where it has no tag of its own to go by."""

    tag: str
    site: str | None
    file: str
    missing: tuple[Field, ...]
    note: str


@dataclass
class Unknown:
    """A row of Names, and the `files` in which it was met."""

    name: str
    guess: str | None = None
    files: list[str] = field(default_factory=list)


@dataclass
class Wants:
    assets: list[Listing]
    names: list[Unknown]


def wants_of(judged: Sequence[tuple[Identity, Asset, Assessment]], books: Iterable[SiteBook]) -> Wants:
    """Without what these site workbooks list already, unless a setting is still missing."""
    books = list(books)
    rows = [row for book in books for row in book.assets]
    listed = {plain(row.tag) for row in rows} | {plain(row.file) for row in rows}
    answered = {squeeze(name) for book in books for name in book.named}
    uses = Counter(plain(identity.tag) for identity, _, _ in judged)
    shared = Counter(asset.file for _, asset, _ in judged)
    assets: list[Listing] = []
    registers: dict[str, Listing] = {}
    names: dict[str, Unknown] = {}
    for identity, asset, assessment in judged:
        by_tag = identity.stated or (bool(asset.tables) and uses[plain(identity.tag)] == 1)
        tag, file = (identity.tag, "") if by_tag else ("", asset.file)
        missing = tuple(dict.fromkeys(_missing(assessment)))
        if shared[asset.file] > 1 and (steering := tuple(filter(steers_reader, missing))):
            registers[asset.file] = Listing("", None, asset.file, steering, _note(steering, asset.files))
            missing = tuple(each for each in missing if each not in steering)
        if missing or plain(tag or file) not in listed:
            assets.append(Listing(tag, identity.site, file, missing, _note(missing, asset.files)))
        for name, guess, found_in in _unknown(asset, assessment):
            if squeeze(name) not in answered:
                unknown = names.setdefault(squeeze(name), Unknown(name, guess))
                unknown.files += [] if found_in in unknown.files else [found_in]
    # What needs an answer comes first.
    assets = sorted([*registers.values(), *assets], key=lambda each: not each.missing)
    return Wants(assets, list(names.values()))


def _note(missing: Sequence[Field], files: Sequence[str]) -> str:
    needs = f"Needs {', '.join(each.label for each in missing)}. " if missing else ""
    return f"{needs}From {_some(files)}."


def note_on(unknown: Unknown) -> str:
    return f"In {_some(unknown.files)}." + (f" Is it {unknown.guess}?" if unknown.guess else "")


def _some(files: Sequence[str]) -> str:
    return files[-1] + (f" and {len(files) - 1:,} more" if len(files) > 1 else "")


def _missing(assessment: Assessment) -> Iterator[Field]:
    lexicon = lexicon_of(layouts())
    settings = [assessment.settings, *(each.inputs.settings for each in assessment.sections)]
    given = {each.field.key for some in settings for each in some if each.place != DEFAULT}
    keys = [*dict.fromkeys(table.layout.key for table in assessment.tables), *lexicon.settings]
    for question in assessment.questions:
        if question.effect is Effect.INFORM or _UNDER_NAMES in question.remedy:
            continue
        for label in _QUOTED.findall(question.remedy):
            named = (match.field for key in keys for match in lexicon.settings[key].matches(label))
            found = next((each for each in named if each.label == label), None)
            if found and label not in ("Tag", "Site") and found.key not in given:
                yield found


def _unknown(asset: Asset, assessment: Assessment) -> Iterator[tuple[str, str | None, str]]:
    """Each name that a question asks about, with its guess and file; and the headers of an unknown table."""
    lexicon, unread = lexicon_of(layouts()), False
    for question in assessment.questions:
        if _UNDER_NAMES not in question.remedy:
            continue
        file = question.place.file if question.place else asset.file
        if named := _NAME.findall(question.remedy):
            yield from ((name, guess or None, file) for name, guess in named)
        elif question.effect is Effect.WITHHOLD and question.subject:
            yield question.subject, None, file
        unread |= question.effect is Effect.REFUSE or question.code == "unread-table"
    for block in asset.blocks if unread else ():
        for column in () if block.form or (asset.tables and not block.lacking) else block.columns:
            known = lexicon.names_column(column.header) or lexicon.names_setting(column.header)
            if column.header and not (known or column.settled):
                yield column.header, None, column.place.file
