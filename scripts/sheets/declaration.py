"""How a study declares its workbook: one `Template`, shared by the blank one and its worked examples.

Formulas are written as in Excel, over defined names:

- `given_KEY` is a setting, `col_KEY` a column of the table, and `live_KEY` a result or a column of results.
- `NAME_unit` turns a setting or column into its field's own unit, and `NAME_kind` is the key of the field
  that its heading names.
- `work_NAME` is one of the template's `working` names, as a range on a hidden sheet.
- In a formula for each row, `@col_KEY` and `@live_KEY` are that row's cells.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.schema import ASSET_SETTINGS, Choice, Field, Kind, Layout, Measure
from xlcorrosion.model.units import find_unit

Value = str | float | date | None
LENGTHS = ("mm", "in")
PRESSURES = ("MPa", "psi")


@dataclass(frozen=True)
class Entry:
    """A column or a setting, by its key in the study's Layout.

    Its heading is a drop-down list of its `units`, and of `others`: the fields that may take its place.
    `words` is the list for its cells, which live results insist on unless it is `loose`.
    """

    key: str
    units: Sequence[str] = ()
    others: Mapping[str, Sequence[str]] = field(default_factory=dict)
    words: Sequence[str] = ()
    loose: bool = False
    signed: bool = False
    hint: str = ""


@dataclass(frozen=True)
class Result:
    """A live cell. `needs` are conditions, each with the words to show in its place while that is false.

    The formula gives the field's own unit; `unit_of` names the input in whose unit it is shown.
    """

    key: str
    label: str
    formula: str
    format: str = "0.000"
    needs: Sequence[tuple[str, str]] = ()
    unit_of: str | None = None


@dataclass(frozen=True)
class Scatter:
    """One column of the table against another. Axis titles name no unit, which the user may change."""

    title: str
    x: str
    y: str
    x_title: str
    y_title: str


@dataclass(frozen=True)
class Bars:
    """Results that follow one another, from `first` to `last`."""

    title: str
    first: str
    last: str


@dataclass(frozen=True)
class Template:
    """`guards` are conditions without which a live result could differ from the report, with their remedies.

    `names` are formulas that the others share. `row_results` stand beside each row for which `row_if` holds.

    A study's further templates each have a `name`. `presets` are settings that the blank one already holds.

    A cell that calls our functions is never an array formula, whose stored value LibreOffice would drop on
    opening. So a name that gives such a call an array is listed in `working`, and passed as `work_NAME`.
    """

    layout: Layout
    title: str
    sheet: str
    steps: Sequence[str]
    settings: Sequence[Entry]
    columns: Sequence[Entry]
    results: Sequence[Result]
    chart: Scatter | Bars
    names: Mapping[str, str] = field(default_factory=dict)
    working: Sequence[str] = ()
    guards: Sequence[tuple[str, str]] = ()
    row_if: str = "TRUE"
    row_results: Sequence[Result] = ()
    name: str = ""
    presets: Mapping[str, Value] = field(default_factory=dict)

    def given(self) -> list["Input"]:
        fields = {each.key: each for each in (*ASSET_SETTINGS, *self.layout.settings)}
        entries = [Entry("tag"), Entry("description"), Entry("site"), *self.settings, Entry("source")]
        return [_input("given", entry, fields) for entry in entries]

    def table(self) -> list["Input"]:
        fields = {each.key: each for each in self.layout.columns}
        return [_input("col", entry, fields) for entry in self.columns]


@dataclass(frozen=True)
class Heading:
    field: Field
    unit: str

    @property
    def text(self) -> str:
        return f"{self.field.label} ({self.unit})" if self.unit else self.field.label

    @property
    def factor(self) -> float:
        unit, kind = find_unit(self.unit), self.field.kind
        return kind.unit.per(unit) if unit and isinstance(kind, Measure) else 1.0


@dataclass(frozen=True)
class Input:
    """An Entry with what its Layout says of it. The first heading is the blank template's."""

    name: str
    entry: Entry
    headings: Sequence[Heading]

    @property
    def field(self) -> Field:
        return self.headings[0].field

    @property
    def words(self) -> Sequence[str]:
        return list(self.field.kind.options) if isinstance(self.field.kind, Choice) else self.entry.words

    @property
    def numeric(self) -> bool:
        return self.field.numeric or self.field.kind is Kind.DATE

    @property
    def help(self) -> str:
        default = self.field.default and f"{self.field.default} if blank."
        return " ".join(filter(None, [self.field.help, default, self.entry.hint]))


def _input(prefix: str, entry: Entry, fields: Mapping[str, Field]) -> Input:
    choices = {entry.key: entry.units, **entry.others}
    headings = [Heading(fields[key], unit) for key, units in choices.items() for unit in units or [""]]
    return Input(f"{prefix}_{entry.key}", entry, headings)


def or_else(name: str, default: object) -> str:
    """A numeric setting or its default. LibreOffice would hand a function the blank cell as 0."""
    return f"IF(ISNUMBER({name}),{name},{default})"


def is_given(*names: str) -> str:
    return f"COUNT({','.join(names)})={len(names)}"


def whole_percentages(column: str, kind: str) -> tuple[str, str]:
    """The report reads a cell that shows 35% as 35, but a formula sees 0.35 and cannot tell."""
    return (
        f'OR({column}_kind<>"{kind}",SUM(ISNUMBER({column})*({column}>0)*({column}<=1))=0)',
        "A percentage is 1 or less. Write 35 for 35 %, in a cell with no % format.",
    )
