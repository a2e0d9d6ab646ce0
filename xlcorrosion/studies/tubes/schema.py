"""The columns and settings of a tube bundle's table."""

from xlcorrosion.model.schema import DAYS, LENGTH, Field, Grid, Kind, Layout, Measure, Wide
from xlcorrosion.model.units import PERCENT
from xlcorrosion.studies.settings import allowed_probability
from xlcorrosion.studies.tubes.records.codes import class_of, code_of

LENGTHS = ("wall", "wall_loss", "pit_depth", "depth")
# Eddy-current reports give a percentage of the nominal wall.
SHARES = ("wall_loss_share", "pit_depth_share", "depth_share", "inner_share", "outer_share", "wall_share")
MEASURES = (*LENGTHS, *SHARES)
# These give what is left of the wall, and the other measures what is gone.
REMAINING = ("wall", "wall_share")
_SHARE = Measure(PERCENT)
_OF_A_TUBE = (
    "depth",
    "depth_share",
    "inner_share",
    "outer_share",
    "section",
    "indication",
    "ticked",
    "position",
)


def _explains(key: str, text: str) -> bool:
    """Codes, bounds and classes are the study's to read."""
    return key in MEASURES and bool(text.startswith(tuple("<>≤≥")) or class_of(text) or code_of(text))


LAYOUT = Layout(
    key="tubes",
    columns=(
        Field("wall", "Wall", LENGTH, "The thinnest wall found in one tube."),
        Field("wall_loss", "Wall loss", LENGTH, "The greatest loss of wall found in one tube."),
        Field("pit_depth", "Pit depth", LENGTH, "The deepest pit found in one tube."),
        Field("depth", "Indication depth", LENGTH, "The depth of one indication."),
        Field("wall_loss_share", "Wall loss", _SHARE, "The same loss, as a share of the nominal wall."),
        Field("pit_depth_share", "Pit depth", _SHARE, "The same depth, as a share of the nominal wall."),
        Field("depth_share", "Indication depth", _SHARE, "The same depth, as a share of the nominal wall."),
        Field("inner_share", "Internal loss", _SHARE, "The loss from the inside, where it is given apart."),
        Field("outer_share", "External loss", _SHARE, "The loss from the outside, where it is given apart."),
        Field("wall_share", "Remaining wall", _SHARE, "What is left, as a share of the nominal wall."),
        Field("date", "Date", Kind.DATE, "The date of the inspection."),
        Field("age", "Age", DAYS, "The bundle's time in service at the inspection."),
        Field("tube", "Tube", Kind.TEXT, "The tube's number or position."),
        Field("row", "Row", Kind.TEXT, "The tube's row, where numbers start again in each."),
        Field("column", "Column", Kind.TEXT, "The tube's place in its row."),
        Field("section", "Section", Kind.TEXT, "The part of the bundle, where rows start again in each."),
        Field("indication", "Indication", Kind.TEXT, "A code, such as NDD, DNT or PLG.", lenient=True),
        Field("ticked", "Plugged", Kind.TEXT, "Yes, or the date, for a tube that is plugged."),
        Field("position", "Position", Kind.TEXT, "Where along the tube it was read.", lenient=True),
    ),
    needs=(MEASURES,),
    measured=MEASURES,
    settings=(
        Field("required_wall", "Required wall", LENGTH, "The thinnest wall that a tube may have in service."),
        Field("allowed_loss", "Allowed loss", _SHARE, "The limit as a share of the nominal wall."),
        Field("allowed_depth", "Allowed loss", LENGTH, "The same, as a length."),
        Field("nominal_wall", "Nominal wall", LENGTH, "The wall of a new tube."),
        Field("tubes", "Tubes", Kind.COUNT, "The number of tubes in the whole bundle, plugged or not."),
        Field("inspected", "Tubes inspected", Kind.COUNT, "For a list that leaves out the sound tubes."),
        Field("plugged", "Tubes plugged", Kind.COUNT, "For a list that leaves out the plugged tubes."),
        Field(
            "allowed_plugged", "Allowed plugged", _SHARE, "The share of tubes that may be plugged.", "10 %"
        ),
        Field("retubed", "Retubed", Kind.DATE, "The date on which all the tubes were last renewed."),
        allowed_probability("The share of tubes that may be below the required wall.", "10 %"),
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
    grid=Grid("wall", "tube"),
    explains=_explains,
    beside=(("row", "tube", "column"), ("column", "row"), *((key, "tube", "column") for key in _OF_A_TUBE)),
    names=("section", "row", "column", "tube", "position"),
    keeps=("tube", "column"),
)

# Tubes with no readings, such as those on a sheet of plugs.
LISTS = Layout(
    key="tubes",
    columns=tuple(map(LAYOUT.column, ("tube", "row", "column", "section", "date", "indication", "ticked"))),
    needs=(("tube", "column"),),
    measured=("tube", "column"),
    auxiliary=True,
    beside=LAYOUT.beside[:2],
)
