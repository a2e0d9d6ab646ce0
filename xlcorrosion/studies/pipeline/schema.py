"""The columns and settings of an in-line inspection list, and of a summary that dates its runs."""

from xlcorrosion.model import units
from xlcorrosion.model.schema import LENGTH, Choice, Field, Kind, Layout, Measure
from xlcorrosion.studies.settings import PRESSURE, allowed_probability

_DISTANCE = Measure(units.METRE, units.METRE, units.FOOT)
_SHARE = Measure(units.FRACTION)

_DIAMETER = Field("diameter", "Diameter", LENGTH, "The outside diameter.")
_GRADE = Field("grade", "Grade", Kind.TEXT, "The API 5L grade, such as X52 or L360.")
_SMYS = Field("smys", "SMYS", PRESSURE, "The specified minimum yield strength.")
_SMTS = Field("smts", "SMTS", PRESSURE, "The specified minimum tensile strength, for DNV and PCORRC.")
_MAOP = Field("maop", "MAOP", PRESSURE, "The maximum allowable operating pressure.")
_FACTOR = Field("design_factor", "Design factor", Kind.NUMBER, "Safe pressure over burst pressure.", "0.72")
_RATE = Field(
    "corrosion_rate",
    "Corrosion rate",
    Measure(units.MM_PER_YEAR, units.MM_PER_YEAR),
    "How fast defects deepen. Without it, each one's depth over half the line's age.",
)
_RUN = Field("run", "Run", Kind.TEXT, "The run or sheet to assess, several with commas between, or all.")

LAYOUT = Layout(
    key="pipeline",
    columns=(
        Field("distance", "Distance", _DISTANCE, "The distance along the line."),
        Field("depth_share", "Depth", _SHARE, "The peak depth, as a percentage of the wall."),
        Field("depth_length", "Depth", LENGTH, "The peak depth, as a length."),
        Field("length", "Length", LENGTH, "The length along the pipe."),
        Field("feature", "Feature", Kind.TEXT, "What the row is. Without it, every row is metal loss."),
        Field("identification", "Identification", Kind.TEXT, "More of the feature's name."),
        Field("pipe_wall", "Wall", LENGTH, "The uncorroded wall, on every row or where it changes."),
        Field("width", "Width", LENGTH, "The width around the pipe."),
        Field("clock", "Clock", Kind.TEXT, "The position around the pipe, such as 6:30."),
        Field("surface", "Surface", Kind.TEXT, "Internal or external."),
        Field("internal", "Internal", Kind.TEXT, "In place of Surface: yes or no."),
        Field("joint", "Joint", Kind.TEXT, "The joint's number, on every row or where it changes."),
        Field("repaired", "Repaired", Kind.TEXT, "Yes for a defect repaired since the run."),
        Field("comment", "Comment", Kind.TEXT, "The vendor's remark. It never marks a repair."),
        Field("date", "Date", Kind.DATE, "The date of the row's run."),
        *(_RUN, _DIAMETER, _GRADE, _SMYS, _SMTS, _MAOP, _FACTOR, _RATE),
        Field("vendor_b31g", "B31G burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_b31g_mod", "Modified B31G burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_dnv", "DNV burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_pcorrc", "PCORRC burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor", "Vendor burst pressure", PRESSURE, "The vendor's, by a method that is not named."),
    ),
    needs=(("distance",), ("depth_share", "depth_length"), ("length",)),
    measured=("distance", "depth_share", "depth_length", "length", "feature", "pipe_wall", "joint"),
    settings=(
        _DIAMETER,
        Field("nominal_wall", "Nominal wall", LENGTH, "The wall, where the list gives none."),
        *(_GRADE, _SMYS, _SMTS, _MAOP, _FACTOR),
        Field(
            "method",
            "Method",
            Choice(
                {
                    "b31g": ("ASME B31G", "original B31G"),
                    "b31g_mod": ("modified B31G", "mod B31G", "B31G modified", "0.85dL", "B31G modificado"),
                    "dnv": ("DNV-RP-F101", "RP-F101"),
                    "pcorrc": (),
                }
            ),
            "The burst equation that gives the verdict: b31g, b31g_mod, dnv or pcorrc.",
            "b31g_mod",
        ),
        _RATE,
        allowed_probability(
            "The greatest acceptable probability of burst for one defect.",
        ),
        _RUN,
        Field("depth_sd_share", "Depth SD", _SHARE, "The tool's error in depth; 7.8 % of the wall if blank."),
        Field("depth_sd_length", "Depth SD", LENGTH, "The same, as a length."),
        Field("error_basis", "Model error basis", Kind.TEXT, "The published model error; tests if blank."),
        Field("error_mean", "Model error mean", Kind.NUMBER, "Your own mean of measured over predicted."),
        Field("error_sd", "Model error SD", Kind.NUMBER, "Its standard deviation."),
        Field(
            "error_distribution",
            "Model error distribution",
            Choice({"normal": (), "lognormal": (), "gumbel": (), "frechet": ()}),
            "normal, lognormal, gumbel or frechet; the published one if blank.",
        ),
        Field(
            "distance_marks",
            "Distance marks",
            Choice({"start": ("upstream edge", "inicio"), "centre": ("center", "middle", "centro")}),
            "The point of a defect that its distance gives: start (if blank) or centre.",
        ),
        Field("loss_names", "Metal loss features", Kind.TEXT, "More names of metal loss, with commas."),
        Field("other_names", "Other features", Kind.TEXT, "Names that are not metal loss, with commas."),
    ),
    tolerant=True,
    telling=("distance", "clock", "joint"),
)

RUNS = Layout(
    key="pipeline",
    columns=(
        Field("run_date", "Run date", Kind.DATE, "The day on which the run began."),
        Field("run_vendor", "ILI vendor", Kind.TEXT, "Who made the run."),
        Field("run_odometer", "End odometer", Kind.NUMBER, "The length of the run."),
        _RUN,
    ),
    needs=(("run_date",), ("run_vendor", "run_odometer")),
    measured=("run_date",),
    tolerant=True,
    telling=("run_vendor", "run_odometer"),
)
