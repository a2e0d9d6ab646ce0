"""A file to the pieces of assets that it holds, under the site workbooks above it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.identity import plain
from xlcorrosion.assets.site.applying import Said, steers_reader
from xlcorrosion.assets.splitting import Piece, split
from xlcorrosion.model.questions import InputError, Question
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
    own = (given for piece in pieces for given in said.givens(piece.identity) if given not in of_file)
    if steering := {(each.label, each.cell): each for each in own if _steers(each)}:
        labels = {label for label, _ in steering}
        beneath = [*(each for each in beneath if each.label not in labels), *steering.values()]
        outside = Outside(beneath=beneath, names=said.names)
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


def _steers(given: Given) -> bool:
    return any(steers_reader(match.field) for match in lexicon_of(layouts()).names_setting(given.label))
