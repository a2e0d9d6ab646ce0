"""The columns and settings of a table of lives or strengths."""

from xlcorrosion.model.schema import Field, Kind, Layout
from xlcorrosion.studies.settings import allowed_probability

# The first of a table's columns among these gives its values.
MEASURES = ("life", "strength", "hours", "age", "time", "sound", "lower")
LOWER_ENDS = ("sound", "lower")
DATED = ("fitted_on", "removed_on")
OUTCOMES = ("status", "failed", "censored")
# Hours with none of these are a history of failures, which is the failure_rate study's table.
_TELLING = ("life", "strength", "sound", "upper", "entry", "removed_on", *OUTCOMES)

LAYOUT = Layout(
    key="life",
    columns=(
        Field("life", "Life", Kind.NUMBER, "The age at failure or suspension, in any one unit."),
        Field("strength", "Strength", Kind.NUMBER, "The stress or load at failure, in any one unit."),
        Field("hours", "Hours", Kind.NUMBER, "A life in hours, in a table that also gives each status."),
        Field("age", "Life", Kind.NUMBER, "A life headed Age, in such a table."),
        Field("time", "Life", Kind.NUMBER, "A life headed Time, beside columns that only lives have."),
        Field("sound", "Last seen sound", Kind.NUMBER, "The age at the last inspection that a unit passed."),
        Field("lower", "Life", Kind.NUMBER, "That age headed Lower, beside a status or a count."),
        Field("upper", "Found failed", Kind.NUMBER, "The age at the inspection that found the unit failed."),
        Field(
            "survived", "Suspension time", Kind.NUMBER, "The ages of suspensions, in a column of their own."
        ),
        Field("entry", "Entry age", Kind.NUMBER, "The age at which the unit came under watch; 0 if blank."),
        Field("fitted_on", "Fitted", Kind.DATE, "In place of Life: the day on which the part was fitted."),
        Field("removed_on", "Removed", Kind.DATE, "The day on which it came out; blank if it still runs."),
        Field("status", "Status", Kind.TEXT, "Failed, or suspended for a unit that had not failed."),
        Field("failed", "Failed", Kind.TEXT, "In place of Status: yes or 1 for a failure."),
        Field("censored", "Censored", Kind.TEXT, "In place of Status: yes or 1 for a suspension."),
        Field("count", "Count", Kind.COUNT, "How many units the row stands for; 1 if blank."),
        Field("batch", "Batch", Kind.TEXT, "The batch or group. Each is fitted by itself."),
        Field("mode", "Failure mode", Kind.TEXT, "How the unit failed. Mixed modes bring a warning."),
    ),
    needs=((*MEASURES, "fitted_on"), _TELLING),
    measured=(*MEASURES, "upper", "survived", "fitted_on"),
    keeps=OUTCOMES,
    tolerant=True,
    beside=(
        ("time", "entry", "upper", "censored"),
        ("lower", "count", *OUTCOMES),
        ("upper", *MEASURES),
        ("survived", "life"),
        DATED,
        DATED[::-1],
    ),
    yields_to=("wall", "loss", "pit"),
    pooled_by=(*MEASURES, *DATED),
    settings=(
        Field("current_age", "Current age", Kind.NUMBER, "The age of the part now in service."),
        allowed_probability(
            "The share of parts that may have failed by the age at which they are replaced.",
        ),
        Field(
            "annual_use",
            "Annual use",
            Kind.NUMBER,
            "The hours, cycles or distance run in a year, which turns such a life into a date.",
        ),
    ),
)
