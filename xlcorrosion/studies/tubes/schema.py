"""The columns and settings of a tube bundle's table."""

from xlcorrosion.model.schema import DAYS, LENGTH, Field, Kind, Layout, Measure, Wide
from xlcorrosion.model.units import PERCENT
from xlcorrosion.studies.settings import allowed_probability

LENGTHS = ("wall", "wall_loss", "pit_depth")
# Eddy-current reports give a loss as a percentage of the nominal wall.
SHARES = ("wall_loss_share", "pit_depth_share")
MEASURES = (*LENGTHS, *SHARES)

LAYOUT = Layout(
    key="tubes",
    columns=(
        Field("wall", "Wall", LENGTH, "The thinnest wall found in one tube."),
        Field("wall_loss", "Wall loss", LENGTH, "The greatest loss of wall found in one tube."),
        Field("pit_depth", "Pit depth", LENGTH, "The deepest pit found in one tube."),
        Field(
            "wall_loss_share", "Wall loss", Measure(PERCENT), "The same loss, as a share of the nominal wall."
        ),
        Field(
            "pit_depth_share",
            "Pit depth",
            Measure(PERCENT),
            "The same depth, as a share of the nominal wall.",
        ),
        Field("date", "Date", Kind.DATE, "The date of the inspection."),
        Field("age", "Age", DAYS, "The bundle's time in service at the inspection."),
        Field("tube", "Tube", Kind.TEXT, "The tube's number or position."),
        Field("row", "Row", Kind.TEXT, "The tube's row, where numbers start again in each."),
    ),
    needs=(MEASURES,),
    measured=MEASURES,
    settings=(
        Field("required_wall", "Required wall", LENGTH, "The thinnest wall that a tube may have in service."),
        Field("nominal_wall", "Nominal wall", LENGTH, "The wall of a new tube."),
        Field("tubes", "Tubes", Kind.COUNT, "The number of tubes in the whole bundle."),
        allowed_probability(
            "The share of tubes that may be below the required wall.",
            "10 %",
        ),
        Field("threshold", "Threshold", LENGTH, "The wall loss above which peaks over threshold is fitted."),
        Field(
            "maximum_interval",
            "Maximum interval",
            DAYS,
            "The longest time allowed between inspections.",
            "10 years",
        ),
    ),
    wide=Wide(MEASURES, "date", "age"),
    beside=(("row", "tube"),),
)
