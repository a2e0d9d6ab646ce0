"""The columns and settings of a thickness survey."""

from xlcorrosion.model.schema import DAYS, LENGTH, Choice, Field, Kind, Layout, Wide

_CODES = Choice(
    {
        "API 510": ("510",),
        "API 570": ("570",),
        "API 653": ("653",),
        **{f"570-{each}": (f"API 570-{each}", f"API 570 class {each}") for each in "123"},
    }
)
_CLASSES = Choice(
    {
        str(number): (roman, f"class {number}", f"class {roman}", f"classe {number}")
        for number, roman in enumerate(("I", "II", "III"), start=1)
    }
)
_RATES = Choice(
    {
        "governing": ("larger", "greater", "higher", "maior"),
        "long term": ("long", "LT", "longo prazo"),
        "short term": ("short", "ST", "curto prazo"),
    }
)
_YES_OR_NO = Choice(
    {"yes": ("y", "x", "true", "1", "new", "replaced", "sim"), "no": ("n", "false", "0", "nao")}
)

LAYOUT = Layout(
    key="thickness",
    columns=(
        Field(
            "location", "Location", Kind.TEXT, "The monitoring location (CML), named alike in every survey."
        ),
        Field("point", "Point", Kind.TEXT, "The location, or one point of it that is followed by itself."),
        Field("position", "Position", Kind.TEXT, "Where on the location, if a survey reads it at several."),
        Field("component", "Component", Kind.TEXT, "What the location is on, where locations share names."),
        Field("date", "Date", Kind.DATE, "The date of the reading."),
        Field("wall", "Wall", LENGTH, "The wall measured."),
        Field("required_wall", "Required wall", LENGTH, "The thinnest wall allowed at this location."),
        Field("nominal_wall", "Nominal wall", LENGTH, "The wall of this location when new."),
        Field("previous_wall", "Previous wall", LENGTH, "The wall measured in the survey before."),
        Field("previous_date", "Previous date", Kind.DATE, "The date of that reading."),
        Field("replaced_on", "Replaced on", Kind.DATE, "The date on which this location was renewed."),
        Field("replaced", "Replaced", _YES_OR_NO, "Yes on the first reading of a new component."),
    ),
    needs=(("location", "point"), ("wall",)),
    measured=("wall", "replaced_on", "replaced"),
    settings=(
        Field(
            "required_wall", "Required wall", LENGTH, "The thinnest wall allowed, where a location has none."
        ),
        Field("nominal_wall", "Nominal wall", LENGTH, "The wall when new, where a location has none."),
        Field("code", "Code", _CODES, "The inspection code: API 510 (vessels), 570 (piping) or 653 (tanks)."),
        Field("class", "Class", _CLASSES, "The piping class under API 570."),
        Field("rate_basis", "Rate basis", _RATES, "The rate to use: the larger governs.", "governing"),
        Field("maximum_interval", "Maximum interval", DAYS, "Replaces the code's longest interval."),
    ),
    wide=Wide(("wall",), "date"),
    beside=(("previous_date", "previous_wall"), ("position", "location", "point")),
    telling=("location", "point"),
    yields_to=("tube", "distance", "burst_pressure", "life", "strength", "hours"),
)
