"""The columns and settings of a failure record, and of a table of priors."""

from xlcorrosion.model.schema import Choice, Field, Kind, Layout, Measure
from xlcorrosion.model.units import HOUR, PER_MILLION_HOURS
from xlcorrosion.studies.settings import allowed_probability

_RATE = Measure(PER_MILLION_HOURS, PER_MILLION_HOURS, PER_MILLION_HOURS)
_MODE = Field("mode", "Failure mode", Kind.TEXT, "How the equipment failed.")
_MEAN = Field("prior_mean", "Prior mean", _RATE, "The rate expected beforehand, per million hours.")
_SD = Field("prior_sd", "Prior SD", _RATE, "The standard deviation of that rate, per million hours.")

LAYOUT = Layout(
    key="failure_rate",
    columns=(
        Field("hours", "Hours", Measure(HOUR), "The time in service since the row before."),
        Field("failures", "Failures", Kind.COUNT, "The failures in that time. Without it, each row is one."),
        _MODE,
        Field("date", "Date", Kind.DATE, "The date of the failure, or the end of the period."),
        Field("installation", "Installation", Kind.TEXT, "The plant or machine, where there are several."),
        _MEAN,
        _SD,
    ),
    needs=(("hours",),),
    measured=("hours", "failures"),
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
                }
            ),
            "separate: each row has its own hours; shared: failure modes repeat the same hours; "
            "cumulative: they are readings of an hour meter.",
        ),
    ),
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
