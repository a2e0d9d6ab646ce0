"""How a study describes the columns and settings that it reads."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from importlib import import_module
from typing import Any

from xlcorrosion.model import units
from xlcorrosion.model.units import Unit
from xlcorrosion.model.words import squeeze


class Kind(Enum):
    """What a field holds, where that is not a measurement."""

    TEXT = auto()
    DATE = auto()
    COUNT = auto()  # a whole number, zero or more
    NUMBER = auto()  # never converted; any unit in its header is kept as text
    PROBABILITY = auto()  # strictly between 0 and 1, written as 0.1 or 10 %


@dataclass(frozen=True)
class Measure:
    """A measurement, converted to `unit`. One with no unit is in `si` or `us`, by the Units setting.

    Where `si` and `us` are the same no setting is needed; where they are None the unit must be written.
    """

    unit: Unit
    si: Unit | None = None
    us: Unit | None = None


@dataclass(frozen=True, eq=False)
class Choice:
    """One of a few words. `options` maps each to its other spellings."""

    options: dict[str, tuple[str, ...]]

    def find(self, text: str) -> str | None:
        word = squeeze(text)
        return next(
            (key for key, others in self.options.items() if word in map(squeeze, (key, *others))), None
        )


LENGTH = Measure(units.MM, units.MM, units.INCH)
DAYS = Measure(units.DAY)


@dataclass(frozen=True)
class Field:
    """A column or a setting. Its other names are data, in `names.toml`, under `key`.

    `default` is written as a user would write it, such as "10 years". A `fixed` setting is a fact of
    the asset that no later survey can change. A `lenient` field that cannot be read, or that two columns
    could each be, refuses nothing: its cells are left to the ledger.
    """

    key: str
    label: str
    kind: Kind | Measure | Choice
    help: str = ""
    default: str | None = None
    fixed: bool = False
    lenient: bool = False

    @property
    def numeric(self) -> bool:
        return isinstance(self.kind, Measure) or self.kind in (Kind.COUNT, Kind.NUMBER, Kind.PROBABILITY)


@dataclass(frozen=True)
class Wide:
    """A table may instead have one column for each inspection, headed by its date or age.

    The reader turns it into the long form. Its cells are the first of `values` unless the headers, or
    a band above them, name another. `age` is None where only dates may head a column.
    """

    values: tuple[str, ...]
    date: str
    age: str | None = None


@dataclass(frozen=True)
class Grid:
    """A table may instead have a column for each position or item, such as 0° and 90°, or Tube 1 and Tube 2.

    The reader turns it into the long form: each header goes to `position`, and the cells to `value`.
    """

    value: str
    position: str


@dataclass(frozen=True, eq=False)
class Layout:
    """One kind of table. Each entry of `needs` is a group of column keys, of which a table must have one.

    A row with nothing in any `measured` column is skipped and counted. A cell that cannot be read stops
    the file, unless the layout is `tolerant`: its study then accounts for each such cell itself.
    Or it may accept only the texts that it `explains`, given the column's key and the text.
    Where a layout has `telling` columns, a table with none of them is never held to be an unfinished one
    of this kind, so long as it is a whole one of another. A column that this layout `yields_to` gives the
    table to the kind that it belongs to, unless the table is whole and that kind ignores its readings.

    `names` are the columns that name an item, the widest first; with its date they identify one reading.
    A row with no reading is still a record if one of the columns that the layout `keeps` is filled.
    A table with one of the columns that it is `pooled_by` is one population, and is never split into assets.
    An `auxiliary` table is read only beside a whole one of its study, and loses to any other kind.
    A `last_resort` is chosen only where no other kind is whole. `overview` sums up a table before a split.
    """

    key: str
    columns: tuple[Field, ...]
    needs: tuple[tuple[str, ...], ...]
    measured: tuple[str, ...]
    settings: tuple[Field, ...] = ()
    wide: Wide | None = None
    grid: Grid | None = None
    tolerant: bool = False
    explains: Callable[[str, str], bool] | None = None
    auxiliary: bool = False
    last_resort: bool = False
    overview: Callable[[Any], object] | None = None
    telling: tuple[str, ...] = ()
    yields_to: tuple[str, ...] = ()
    beside: tuple[tuple[str, ...], ...] = ()  # the first key of each is read only with one of the others
    names: tuple[str, ...] = ()
    keeps: tuple[str, ...] = ()
    pooled_by: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _LAYOUTS.setdefault((self.key, self.needs), self)

    def __reduce__(self) -> tuple[Callable[..., "Layout"], tuple[object, ...]]:
        """Layouts are told apart by identity, which must survive the way to a worker."""
        return _declared, (self.key, self.needs)

    def column(self, key: str) -> Field:
        return next(column for column in self.columns if column.key == key)


_LAYOUTS: dict[tuple[str, object], Layout] = {}


def _declared(key: str, needs: object) -> Layout:
    import_module(f"xlcorrosion.studies.{key}")
    return _LAYOUTS[key, needs]


ASSET_SETTINGS = (
    Field("tag", "Tag", Kind.TEXT, "The asset's tag. Without it, the file's name is used."),
    Field("circuit", "Circuit", Kind.TEXT, "The circuit or line, where the equipment has several."),
    Field("description", "Description", Kind.TEXT, "What the asset is."),
    Field("site", "Site", Kind.TEXT, "The plant or unit."),
    Field("in_service", "In service", Kind.DATE, "The date on which the asset entered service.", fixed=True),
    Field(
        "inspection_date", "Inspection date", Kind.DATE, "The date of readings that have none of their own."
    ),
    Field("confidence", "Confidence", Kind.PROBABILITY, "The confidence level of every bound."),
    Field("source", "Data source", Kind.TEXT, "Where the data came from, printed in the report."),
)

LOOK_SETTINGS = (
    Field("company", "Company", Kind.TEXT, "The name at the head of each report."),
    Field("logo", "Logo", Kind.TEXT, "A PNG, JPEG or SVG file. Never read from a workbook's cells."),
    Field("paper", "Paper size", Choice({"A4": (), "Letter": ("us letter", "carta")}), "A4 or Letter."),
)

READER_SETTINGS = (
    Field(
        "units",
        "Units",
        Choice(
            {"SI": ("metric", "mm", "metrico"), "US": ("imperial", "in", "inch", "inches", "us customary")}
        ),
        "SI (mm, MPa) or US (in, psi), for measurements that state no unit.",
    ),
    Field(
        "date_order",
        "Date order",
        Choice({"DMY": ("day first", "dd/mm/yyyy"), "MDY": ("month first", "mm/dd/yyyy")}),
        "DMY or MDY, for dates such as 03/04/2021 that nothing else settles.",
    ),
    Field(
        "decimal_mark",
        "Decimal mark",
        Choice({"point": ("dot", "period", "ponto"), "comma": ("virgula",)}),
        "point or comma, for numbers such as 1,234 that nothing else settles.",
    ),
    Field("study", "Study", Kind.TEXT, "The kind of table, where its headers fit more than one."),
)
