"""A file to the pieces of assets that it holds, under the site workbooks above it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.identity import plain
from xlcorrosion.assets.site.applying import Said
from xlcorrosion.assets.splitting import Piece, split
from xlcorrosion.model.questions import InputError, Question
from xlcorrosion.model.schema import READER_SETTINGS
from xlcorrosion.reading.document import Document
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.reader import read_document
from xlcorrosion.reading.sidecars import Outside
from xlcorrosion.studies.catalogue import layouts


def assets_of(path: Path, name: str, overrides: Mapping[str, object]) -> list[Asset]:
    """One file's assets, joined with no other's. Bad input raises nothing. A blank field sheet has none."""
    return [piece.asset for piece in pieces_of(path, name, overrides)]


def pieces_of(path: Path, name: str, overrides: Mapping[str, object]) -> list[Piece]:
    try:
        said = Said(Path(os.path.abspath(path)))  # noqa: PTH100 - a link keeps the name that the user knows
    except InputError as error:
        return [broken(name, *error.problems)]
    of_file = said.givens()
    document = read_document(path, name, layouts(), overrides, Outside(beneath=of_file, names=said.names))
    pieces = split(document, said)
    beneath = [*of_file, *_tag_for_file(pieces, said)]
    if len(beneath) > len(of_file):
        pieces = split(replace(document, outside=replace(document.outside, beneath=beneath)), said)
    # A row can be matched to the file by its Tag only now, and it may say how the file is to be read.
    own = said.givens(pieces[0].identity) if len(pieces) == 1 else []
    if any(_steers_reader(each) for each in own if each not in of_file):
        outside = Outside(beneath=[*own, *beneath[len(of_file) :]], names=said.names)
        pieces = split(read_document(path, name, layouts(), overrides, outside), said)
    return pieces


def broken(name: str, *why: Question) -> Piece:
    """What stands for a file that could not be read."""
    return split(Document(name, questions=why, layouts=tuple(layouts())), Said())[0]


def _tag_for_file(pieces: list[Piece], said: Said) -> list[Given]:
    """A row with a File and a Tag names that file's asset, unless it is about one that the file names."""
    stated = {name for piece in pieces if piece.identity.stated for name in piece.identity.names}
    rows = [row for row in said.naming if plain(row.tag) not in stated]
    nearest = [row for row in rows if row.place.file == rows[-1].place.file]
    return [Given("Tag", row.tag, row.place) for row in nearest] if len(rows) == len(said.naming) else []


def _steers_reader(given: Given) -> bool:
    fields = [match.field for match in lexicon_of(layouts()).names_setting(given.label)]
    return any(each in READER_SETTINGS or each.key.endswith((" column", " unit")) for each in fields)
