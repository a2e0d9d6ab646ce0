"""Sharing out what a register holds besides its tables. What has no clear owner goes to every asset."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from xlcorrosion.assets.identity import Identity, plain
from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Table


class Claimants:
    """A file's assets, each with its tables. An owner is a position in that list."""

    def __init__(self, assets: Sequence[tuple[Identity, Sequence[Table]]]) -> None:
        self._assets = assets
        self._everyone = range(len(assets))
        self._named: dict[str, list[int]] = defaultdict(list)
        self._on_sheet: dict[str | None, set[int]] = defaultdict(set)
        for owner, (identity, tables) in enumerate(assets):
            for name in identity.names:
                self._named[name].append(owner)
            for table in tables:
                self._on_sheet[table.place.sheet].add(owner)

    def of_place(self, place: Place | None) -> Sequence[int]:
        """A cell of a record is that record's owner's. So is anything on a sheet that is one asset's."""
        if place is None or len(self._everyone) == 1:
            return self._everyone
        if len(alone := self._on_sheet.get(place.sheet, ())) == 1 and place.sheet:
            return list(alone)
        if not place.row or place.end not in (None, (place.row, place.column)):
            return self._everyone
        rows = self._on_row.get((place.sheet, place.row), ())
        return [owner for owner, span in rows if not place.column or place.column in span] or self._everyone

    def of_block(self, block: Block) -> Iterator[tuple[Sequence[int], Block]]:
        """A row of a list goes to the asset that it names, and a comment to the owner of its cell."""
        if block.form and len(lines := self._of_lines(block)) > 1:
            yield from self._by_line(block, lines)
            return
        lengths = {len(column.cells) for column in block.columns}
        listed = len(self._everyone) > 1 and len(lengths) == 1 and not block.form
        naming = [named for column in block.columns if listed and any(named := self._named_in(column))]
        if not naming:
            one_cell = lengths == {1} and len(block.columns) == 1
            yield (
                self.of_place(block.place if one_cell else Place(block.place.file, block.place.sheet)),
                block,
            )
            return
        rows: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for row, cells in enumerate(zip(*naming, strict=True)):
            rows[min((tuple(each) for each in cells if each), key=len, default=())].append(row)
        for owners, taken in rows.items():
            yield (
                owners or self._everyone,
                replace(block, columns=tuple(each.take(taken) for each in block.columns)),
            )

    def _of_lines(self, block: Block) -> dict[int, tuple[int, ...]]:
        """By row, the assets named on each line that begins with a name. Several such lines are a list."""
        lines = {}
        for line in (each for each in block.columns if not each.header and len(self._everyone) > 1):
            words = [each.strip(",;:.()") for each in str(line.cells[0]).split()]
            named = [
                next(
                    filter(
                        None, (self._named.get(plain("".join(words[at : at + count]))) for count in (3, 2, 1))
                    ),
                    [],
                )
                for at in range(len(words))
            ]
            if named and named[0] and not words[0].isdecimal():
                lines[line.rows[0]] = tuple(dict.fromkeys(owner for each in named for owner in each))
        return lines

    def _by_line(
        self, block: Block, lines: dict[int, tuple[int, ...]]
    ) -> Iterator[tuple[Sequence[int], Block]]:
        columns: dict[tuple[int, ...], list[Spare]] = defaultdict(list)
        for each in block.columns:
            columns[lines.get(each.rows[0], ())].append(each)
        for owners, own in columns.items():
            yield owners or self._everyone, replace(block, columns=tuple(own))

    def _named_in(self, column: Spare) -> list[Sequence[int]]:
        """A number that happens to be a circuit's name, such as a reading of 3, names nothing."""
        texts = (cell for cell in set(column.cells) if isinstance(cell, str) and not cell.isdecimal())
        found = {text: self._named.get(plain(text), ()) for text in texts}
        return [found.get(cell, ()) for cell in column.cells]

    @cached_property
    def _on_row(self) -> dict[tuple[str | None, int], list[tuple[int, range]]]:
        owners = defaultdict(list)
        for owner, (_, tables) in enumerate(self._assets):
            for table in tables:
                columns = [each.place.column or 0 for each in table.headings] or [0]
                claim = owner, range(min(columns), max(columns) + 1)
                for row in set(table.rows):
                    owners[table.place.sheet, row].append(claim)
        return owners
