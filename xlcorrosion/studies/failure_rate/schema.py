"""The columns and settings of a failure record, of a list of work orders, and of a table of priors."""

from dataclasses import dataclass
from datetime import date

from xlcorrosion.model.schema import Choice, Field, Kind, Layout, Measure
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import HOUR, PER_MILLION_HOURS
from xlcorrosion.studies.settings import allowed_probability

_RATE = Measure(PER_MILLION_HOURS, PER_MILLION_HOURS, PER_MILLION_HOURS)
_MODE = Field("mode", "Failure mode", Kind.TEXT, "How the equipment failed.")
_MEAN = Field("prior_mean", "Prior mean", _RATE, "The rate expected beforehand, per million hours.")
_SD = Field("prior_sd", "Prior SD", _RATE, "The standard deviation of that rate, per million hours.")
_SHARED = (
    Field("failures", "Failures", Kind.COUNT, "The failures in that time. Without it, each row is one."),
    Field("failed_on", "Failure date", Kind.DATE, "The date on which the failure began."),
    Field("date", "Date", Kind.DATE, "The date of the failure, or the end of the period."),
    Field("installation", "Installation", Kind.TEXT, "The plant or machine, where there are several."),
    Field("breakdown", "Breakdown", Kind.TEXT, "X or yes on each work order that was a failure."),
    Field("order_type", "Order type", Kind.TEXT, "The kind of work, such as corrective or preventive."),
)
# A row is dated by the first of these that it has.
DATES = ("failed_on", "date")


@dataclass(frozen=True)
class Overview:
    """What one machine's rows cannot show of the list that they came from."""

    first: date | None
    last: date | None
    breakdowns_marked: bool
    order_types: tuple[str, ...]


def overview(table: Table) -> Overview:
    dates = list(filter(None, dates_of(table)))
    types = tuple(sorted(set(filter(None, table.texts("order_type")))))
    return Overview(min(dates, default=None), max(dates, default=None), any(table.texts("breakdown")), types)


def dates_of(table: Table) -> list[date | None]:
    return [first or second for first, second in zip(*map(table.dates, DATES), strict=True)]


LAYOUT = Layout(
    key="failure_rate",
    columns=(
        Field("hours", "Hours", Measure(HOUR), "The time in service since the row before."),
        *_SHARED,
        _MODE,
        _MEAN,
        _SD,
    ),
    needs=(("hours",),),
    measured=("hours", "failures"),
    pooled_by=("installation",),
    overview=overview,
    settings=(
        _MEAN,
        _SD,
        Field(
            "mission_time", "Mission time", Measure(HOUR), "How long the equipment must run without failing."
        ),
        allowed_probability(
            "The greatest acceptable chance of failing within the mission time.",
        ),
        Field(
            "hours_basis",
            "Hours basis",
            Choice(
                {
                    "separate": ("separadas",),
                    "shared": ("compartilhadas",),
                    "cumulative": ("meter", "hour meter", "acumuladas", "horimetro"),
                    "calendar": ("dates", "calendario"),
                }
            ),
            "separate: each row has its own hours; shared: failure modes repeat the same hours; "
            "cumulative: they are readings of an hour meter; calendar: count from the dates instead.",
        ),
        Field("meter_start", "Meter at start", Measure(HOUR), "The meter's reading when the record began."),
        Field("record_start", "Record start", Kind.DATE, "The day from which every failure is listed."),
        Field("record_end", "Record end", Kind.DATE, "The day up to which every failure is listed."),
        Field("failure_types", "Failure types", Kind.TEXT, "The order types that are failures: PM02, PM03."),
    ),
)

# With no hours to vouch for the table, its mode is known only by names that mean nothing else.
_TELLING = ("failed_on", "damage", "breakdown", "order_type", "failures")
EVENTS = Layout(
    key="failure_rate",
    columns=(*_SHARED, Field("damage", _MODE.label, Kind.TEXT, _MODE.help)),
    needs=(DATES, _TELLING),
    measured=(*DATES, "breakdown", "failures"),
    last_resort=True,
    overview=overview,
)

# Its keys differ from the settings', so that "Mean" may head a column but never labels a setting.
PRIORS = Layout(
    key="failure_rate",
    columns=(
        _MODE,
        Field("listed_mean", _MEAN.label, _RATE, _MEAN.help),
        Field("listed_sd", _SD.label, _RATE, _SD.help),
    ),
    needs=(("listed_mean",), ("listed_sd",)),
    measured=("listed_mean", "listed_sd"),
)
