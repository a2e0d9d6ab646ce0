"""The columns and settings of a thickness survey."""

from xlcorrosion.model import units
from xlcorrosion.model.schema import DAYS, LENGTH, Choice, Field, Grid, Kind, Layout, Measure, Wide
from xlcorrosion.model.words import shipped, squeeze, words
from xlcorrosion.studies.settings import PRESSURE

_CODES = Choice(
    {
        "API 510": ("510",),
        "API 570": ("570",),
        "API 653": ("653",),
        **{f"570-{each}": (f"API 570-{each}", f"API 570 class {each}") for each in "1234"},
    }
)
CLASSES = {"1": "I", "2": "II", "3": "III", "4": "IV"}
_CLASSES = Choice(
    {each: (roman, f"class {each}", f"class {roman}", f"classe {each}") for each, roman in CLASSES.items()}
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
_RATE = Measure(units.MM_PER_YEAR)  # In US units it may be inches or mils, so it is never assumed.
_HEIGHT = Measure(units.MM)  # A tank's sizes may be in feet or metres, and its walls not.


def _excuses(key: str, text: str) -> bool:
    """Whether words in place of a wall only say why it was not read, such as "Under insulation"."""
    said = set(words(text))
    return (
        key == "wall" and bool(said) and said <= set(map(squeeze, shipped("thickness")["words"]["excuses"]))
    )


def _optional(key: str, label: str, kind: Kind | Measure, help: str) -> Field:
    return Field(key, label, kind, help, lenient=True)


# Each of these is a column, or else a setting for the locations that have none of their own.
_FACTS = (
    Field("owner_minimum", "Owner's minimum", LENGTH, "The owner's retirement wall."),
    Field("required_wall", "Required wall", LENGTH, "The thinnest wall allowed."),
    Field("pressure_minimum", "Pressure minimum", LENGTH, "The wall that pressure alone requires."),
    Field("structural_minimum", "Structural minimum", LENGTH, "The wall that weight and handling require."),
    Field("nominal_wall", "Nominal wall", LENGTH, "The wall when new."),
    _optional("stated_rate", "Corrosion rate", _RATE, "The inspector's own; used if it is higher."),
    _optional("stated_long_term", "Long-term rate", _RATE, "The inspector's own; used if it is higher."),
    _optional("stated_short_term", "Short-term rate", _RATE, "The inspector's own; used if it is higher."),
    _optional("stated_date", "Next inspection", Kind.DATE, "The inspector's own; used if it is earlier."),
    _optional("design_pressure", "Design pressure", PRESSURE, "Internal, with any static head."),
    _optional("rated_pressure", "MAWP", PRESSURE, "As stamped; used if it is above the design pressure."),
    _optional("stress", "Allowable stress", PRESSURE, "At the design temperature, from your code."),
    _optional("efficiency", "Joint efficiency", Kind.NUMBER, "Such as 0.85; 1 if seamless."),
    _optional("outside_diameter", "Outside diameter", LENGTH, "Of the pipe, shell or head."),
    _optional("inside_diameter", "Inside diameter", LENGTH, "Of the shell or head."),
    _optional("size", "Size", Kind.TEXT, "A pipe's or nozzle's nominal size, such as 6 in sch 40."),
    _optional("schedule", "Schedule", Kind.TEXT, "With Size, it gives the nominal wall."),
    _optional("head_type", "Head type", Kind.TEXT, "Ellipsoidal (2:1), torispherical or hemispherical."),
    _optional("course_height", "Course height", _HEIGHT, "The height of one shell course."),
    _optional("height", "Height", _HEIGHT, "A course's, or else the tank's, by its size."),
    _optional("fill_height", "Fill height", _HEIGHT, "The liquid's greatest height above the floor."),
)
_COLUMNS = (
    Field("location", "Location", Kind.TEXT, "The monitoring location (CML), named alike in every survey."),
    Field("point", "Point", Kind.TEXT, "The location, or one point of it that is followed by itself."),
    Field("position", "Position", Kind.TEXT, "Where on the location, if a survey reads it at several."),
    _optional("circuit", "Circuit", Kind.TEXT, "The circuit, where the asset has several."),
    Field("component", "Component", Kind.TEXT, "What the location is on, such as Shell, Head or Floor."),
    Field("course", "Course", Kind.TEXT, "A tank's shell course, counting from 1 at the bottom."),
    Field("plate", "Plate", Kind.TEXT, "A plate of a tank's floor or roof."),
    Field("nozzle", "Nozzle", Kind.TEXT, "A nozzle of a vessel or tank."),
    Field("date", "Date", Kind.DATE, "The date of the reading."),
    Field("wall", "Wall", LENGTH, "The wall measured."),
    _optional("pit_depth", "Pit depth", LENGTH, "The deepest pit in that wall."),
    *_FACTS,
    Field("previous_wall", "Previous wall", LENGTH, "The wall measured in the survey before."),
    Field("previous_date", "Previous date", Kind.DATE, "The date of that reading."),
    Field("replaced_on", "Replaced on", Kind.DATE, "The date on which this location was renewed."),
    Field("replaced", "Replaced", _YES_OR_NO, "Yes on the first reading of a new component."),
    _optional("stated_life", "Remaining life", Kind.TEXT, "The inspector's own; used if it is shorter."),
    _optional("repaired", "Repaired", Kind.TEXT, "Yes for a floor or roof plate that has been repaired."),
    _optional("status", "Status", Kind.TEXT, "Inactive for a location that is no longer followed."),
    _optional("active", "Active", Kind.TEXT, "No for a location that is no longer followed."),
    _optional("type", "Type", Kind.TEXT, "Such as Elbow, or Injection point."),
    _optional("class", "Class", Kind.TEXT, "The piping class under API 570."),
    _optional("in_service", "In service", Kind.DATE, "The date on which this component entered service."),
)
_SETTINGS = (
    Field("code", "Code", _CODES, "The inspection code: API 510 (vessels), 570 (piping) or 653 (tanks)."),
    Field("class", "Class", _CLASSES, "The piping class under API 570."),
    _optional("equipment_type", "Equipment type", Kind.TEXT, "Piping, vessel or tank, in place of Code."),
    _optional("standard", "Standard", Kind.TEXT, "Such as ASME B31.3 or API 650, in place of Code."),
    Field("rate_basis", "Rate basis", _RATES, "The rate to use: the larger governs.", "governing"),
    *_FACTS,
    _optional("year_built", "Year built", Kind.COUNT, "In place of In service."),
    _optional("diameter", "Diameter", _HEIGHT, "Of the tank."),
    _optional("gravity", "Specific gravity", Kind.NUMBER, "Of the tank's liquid; 1 for water."),
    _optional("allowance", "Corrosion allowance", LENGTH, "As designed. It sets no limit by itself."),
    _optional("last_external", "Last external inspection", Kind.DATE, "Schedules the next visual one."),
    _optional("next_external", "Next external inspection", Kind.DATE, "The inspector's own date."),
    _optional("last_internal", "Last internal inspection", Kind.DATE, "Of a tank whose floor is not listed."),
    _optional("next_internal", "Next internal inspection", Kind.DATE, "The inspector's own date."),
    Field("spots", "Like spots", Kind.COUNT, "How many places are like those measured, measured or not."),
    Field("maximum_interval", "Maximum interval", DAYS, "Replaces the code's longest interval."),
    Field("gauge_accuracy", "Gauge accuracy", LENGTH, "A smaller loss between close readings is scatter."),
    Field("minimum_rate", "Minimum rate", _RATE, "No location is given a lower rate."),
    Field(
        "mill_tolerance", "Mill tolerance", Measure(units.FRACTION), "A new wall's shortfall from nominal."
    ),
    Field("short_term_span", "Short-term span", DAYS, "Readings closer than this are of one survey."),
    Field("injection_interval", "Injection point interval", DAYS, "The longest, at an injection point."),
    Field("unknown_rate_interval", "Unknown rate interval", DAYS, "The longest, for a tank with no rate."),
    Field("floor_interval", "Floor interval", DAYS, "The longest between a tank's internal inspections."),
    Field("external_interval", "External interval", DAYS, "The longest between external inspections."),
    Field("floor_minimum", "Floor minimum", LENGTH, "The thinnest floor plate allowed."),
    Field("roof_minimum", "Roof minimum", LENGTH, "The thinnest roof plate allowed."),
    Field("y", "Y coefficient", Kind.NUMBER, "In the formula for pipe."),
)
NAMES = ("circuit", "component", "course", "plate", "nozzle", "location", "point")

LAYOUT = Layout(
    key="thickness",
    columns=_COLUMNS,
    needs=(("location", "point", "course", "plate", "nozzle", "component"), ("wall",)),
    measured=("wall", "replaced_on", "replaced"),
    settings=_SETTINGS,
    wide=Wide(("wall",), "date"),
    grid=Grid("wall", "position"),
    beside=(("previous_date", "previous_wall"), ("position", *NAMES[1:])),
    telling=("location", "point", "course", "plate", "nozzle"),
    yields_to=("tube", "distance", "burst_pressure", "life", "strength", "hours"),
    names=(*NAMES, "position"),
    keeps=NAMES[1:],
    explains=_excuses,
)

# A floor scan often gives each plate's loss, and no wall.
FLOOR_SCAN = Layout(
    key="thickness",
    columns=(
        *(each for each in _COLUMNS if each.key not in ("wall", "pit_depth", "previous_wall")),
        Field("loss", "Wall loss", LENGTH, "The plate's deepest loss from its nominal wall."),
        Field("loss_share", "Wall loss", Measure(units.FRACTION), "The same, as a percentage."),
    ),
    needs=(("plate",), ("loss", "loss_share")),
    measured=("loss", "loss_share"),
    telling=("plate",),
    yields_to=("wall", "tube", "distance"),
    names=NAMES,
    keeps=("plate",),
)
