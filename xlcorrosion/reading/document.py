"""A file as read: its tables, its settings as they were written, and everything else that it holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlcorrosion.model.leftovers import Block
from xlcorrosion.model.questions import Question
from xlcorrosion.model.schema import Layout
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import means_missing
from xlcorrosion.reading.convert import Conventions
from xlcorrosion.reading.lexicon import ASSET, lexicon_of
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.resolve import Resolver
from xlcorrosion.reading.sidecars import Outside


@dataclass(frozen=True)
class Document:
    """`given` are the settings written around the tables, and `blocks` the ranges that are neither.

    `stated` is how settings say that numbers and dates are written, and `seen` how the file shows it.
    `notes` say how the file was read, such as its encoding.
    """

    name: str
    sha256: str | None = None
    tables: tuple[Table, ...] = ()
    blocks: tuple[Block, ...] = ()
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()
    given: tuple[Given, ...] = ()
    layouts: tuple[Layout, ...] = ()
    outside: Outside = field(default_factory=Outside)
    stated: Conventions = field(default_factory=Conventions)
    seen: Conventions = field(default_factory=Conventions)
    field_sheet: bool = False

    def column_settings(self, table: Table) -> Iterator[Given]:
        """The settings that columns give, by having one value on all of this table's rows."""
        for spare in table.spare:
            values = {cell for cell in set(spare.cells) if not means_missing(cell)} if spare.setting else ()
            if len(values) == 1:
                (value,) = values
                yield Given(spare.header, value, spare.cell(spare.cells.index(value)))

    def settle(
        self, tables: Sequence[Table], columns: Sequence[Given] = (), beneath: Sequence[Given] = ()
    ) -> tuple[Settings, dict[str, Settings], list[Question]]:
        """The settings of the asset that has these tables, those of each of its studies, and any questions.

        A later source wins: the site's, `beneath`, the file's own, its `columns`, the TOML files and --set.
        """
        outside = self.outside
        levels = [outside.beneath, beneath, self.given, columns, *outside.levels]
        resolver = Resolver(lexicon_of(self.layouts, outside.synonyms), levels, self.stated, self.seen)
        settings = resolver.settings(ASSET)
        keys = dict.fromkeys(table.layout.key for table in tables)
        by_study = {key: Settings(settings.given | resolver.settings(key).given) for key in keys}
        return settings, by_study, list(dict.fromkeys(resolver.questions))
