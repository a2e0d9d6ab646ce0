"""Pieces of assets as bytes, for the way from one worker to another, and as digests. No pickle is stored."""

import hashlib
import io
import pickle
import zlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from xlcorrosion.assets.splitting import Piece
from xlcorrosion.batch.records import Part
from xlcorrosion.batch.tasks import Packed
from xlcorrosion.model import units
from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.schema import Field
from xlcorrosion.model.table import Column, Table
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.studies.catalogue import layouts


class Packer:
    """For the pieces of one file. A block that they all have is packed and digested once."""

    def __init__(self, whole: bool) -> None:
        self._whole = whole
        self._blocks: dict[int, tuple[bytes, bytes]] = {}

    def pack(self, piece: Piece) -> tuple[Part, Packed]:
        asset = piece.asset
        for block in asset.blocks:
            if id(block) not in self._blocks:
                self._blocks[id(block)] = _packed(block), _values(block)
        blocks = [self._blocks[id(block)] for block in asset.blocks]
        # A report gives its file's SHA-256. A register's gives that of the day when the asset last changed.
        bare = replace(asset, blocks=(), sha256=asset.sha256 if self._whole else None)
        content = _short(b"".join([_values(bare), *(values for _, values in blocks)]))
        placed: list[Any] = [*asset.questions, *asset.decisions, *asset.blocks, *asset.settings]
        places = [each.place for each in placed]
        cells = _short(ascii([[table.rows for table in asset.tables], list(map(str, places))]).encode())
        own = _packed(replace(piece, asset=replace(asset, blocks=())))
        part = Part(
            piece.identity,
            content,
            cells,
            piece.latest,
            self._whole,
            broken=piece.broken,
            field_sheet=piece.field_sheet,
        )
        return part, (own, *(packed for packed, _ in blocks))


def unpack(packed: Packed) -> Piece:
    piece: Piece = pickle.loads(zlib.decompress(packed[0]))
    return replace(piece, asset=replace(piece.asset, blocks=tuple(map(_block, packed[1:]))))


@lru_cache(maxsize=256)
def _block(packed: bytes) -> Block:
    block: Block = pickle.loads(zlib.decompress(packed))
    return block


def _packed(value: object) -> bytes:
    return zlib.compress(_pickled(value, _BY_NUMBER), 1)


def _values(value: object) -> bytes:
    """The same for equal values, wherever on their sheets they stand."""
    return hashlib.sha256(_pickled(value, _PLACELESS, alike=True)).digest()


def _short(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _pickled(value: object, reducers: Mapping[type, Callable[[Any], Any]], alike: bool = False) -> bytes:
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, pickle.HIGHEST_PROTOCOL)
    # With no memo, the bytes do not depend on which equal objects happen to be one object.
    pickler.dispatch_table, pickler.fast = reducers, alike
    pickler.dump(value)
    return stream.getvalue()


@cache
def _constants() -> list[object]:
    """Fields and units are compared by identity, and every process lists them in the same order."""
    columns = (each for layout in layouts() for each in layout.columns)
    settings = (each for fields in lexicon_of(layouts()).fields.values() for each in fields)
    return [*(each for each in vars(units).values() if isinstance(each, units.Unit)), *columns, *settings]


@cache
def _numbers() -> dict[object, int]:
    return {id(each): number for number, each in enumerate(_constants())}


def _constant(number: int) -> object:
    return _constants()[number]


def _by_number(value: object) -> Any:
    number = _numbers().get(id(value))
    return value.__reduce_ex__(pickle.HIGHEST_PROTOCOL) if number is None else (_constant, (number,))


def _less(*names: str) -> Callable[[object], Any]:
    return lambda value: (dict, ({key: each for key, each in vars(value).items() if key not in names},))


_BY_NUMBER: dict[type, Callable[[Any], Any]] = {Field: _by_number, units.Unit: _by_number}
_PLACELESS: dict[type, Callable[[Any], Any]] = {
    Field: lambda field: (str, (field.key,)),
    units.Unit: lambda unit: (str, (unit.symbol,)),
    Place: lambda place: (str, (place.file, place.sheet)),
    Table: _less("rows"),
    Column: _less("rows", "columns"),
    Spare: _less("rows"),
}
