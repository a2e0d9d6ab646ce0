"""The columns and settings of an in-line inspection list, and of the tables that may stand beside it."""

from xlcorrosion.model import units
from xlcorrosion.model.schema import DAYS, LENGTH, Choice, Field, Kind, Layout, Measure
from xlcorrosion.studies.settings import PRESSURE, allowed_probability

_DISTANCE = Measure(units.METRE, units.METRE, units.FOOT)
_SHARE = Measure(units.FRACTION)

_DIAMETER = Field("diameter", "Diameter", LENGTH, "The outside diameter.", fixed=True)
_GRADE = Field("grade", "Grade", Kind.TEXT, "The API 5L grade, such as X52 or L360.")
_SMYS = Field("smys", "SMYS", PRESSURE, "The specified minimum yield strength.")
_SMTS = Field("smts", "SMTS", PRESSURE, "The specified minimum tensile strength, for DNV and PCORRC.")
_MAOP = Field("maop", "MAOP", PRESSURE, "The maximum allowable operating pressure.")
_FACTOR = Field("design_factor", "Design factor", Kind.NUMBER, "Safe pressure over burst pressure.", "0.72")
_RATE = Field(
    "corrosion_rate",
    "Corrosion rate",
    Measure(units.MM_PER_YEAR, units.MM_PER_YEAR),
    "How fast defects deepen. If blank, it is measured between runs, or else found from the line's age.",
)
_RUN = Field("run", "Run", Kind.TEXT, "The run or sheet to assess, several with commas between, or all.")
_TOLERANCE = (
    Field(
        "tolerance_share", "Depth tolerance", _SHARE, "Added to every depth for the verdict, such as 10 %."
    ),
    Field("tolerance_length", "Depth tolerance", LENGTH, "The same, as a length."),
)
_ALONG = Field("distance", "Distance", _DISTANCE, "The distance along the line.")
_CLOCK = Field("clock", "Clock", Kind.TEXT, "The position around the pipe, such as 6:30.")
_REPAIRED = Field("repaired", "Repaired", Kind.TEXT, "Yes for a defect repaired since the run.")
_IN_THE_DITCH = (
    Field("field_share", "Field depth", _SHARE, "The depth that was measured in the ditch."),
    Field("field_length", "Field depth", LENGTH, "The same, as a length."),
    Field("field_size", "Field length", LENGTH, "The length that was measured in the ditch."),
)

LAYOUT = Layout(
    key="pipeline",
    columns=(
        _ALONG,
        Field("depth_share", "Depth", _SHARE, "The peak depth, as a percentage of the wall."),
        Field("depth_length", "Depth", LENGTH, "The peak depth, as a length."),
        Field("length", "Length", LENGTH, "The length along the pipe."),
        Field("feature", "Feature", Kind.TEXT, "What the row is. Without it, every row is metal loss."),
        Field("identification", "Identification", Kind.TEXT, "More of the feature's name."),
        Field("pipe_wall", "Wall", LENGTH, "The uncorroded wall, on every row or where it changes."),
        Field("width", "Width", LENGTH, "The width around the pipe."),
        _CLOCK,
        Field("surface", "Surface", Kind.TEXT, "Internal or external."),
        Field("internal", "Internal", Kind.TEXT, "In place of Surface: yes or no."),
        Field("joint", "Joint", Kind.TEXT, "The joint's number, on every row or where it changes."),
        Field("to_weld", "Distance to upstream weld", _DISTANCE, "For a list that leaves out the welds."),
        Field("dent_share", "Dent depth", _SHARE, "As a percentage of the diameter."),
        Field("dent_length", "Dent depth", LENGTH, "The same, as a length."),
        *(_REPAIRED, *_IN_THE_DITCH, *_TOLERANCE),
        Field("comment", "Comment", Kind.TEXT, "The vendor's remark. It never marks a repair."),
        Field("date", "Date", Kind.DATE, "The date of the row's run."),
        *(_RUN, _DIAMETER, _GRADE, _SMYS, _SMTS, _MAOP, _FACTOR, _RATE),
        Field("vendor_b31g", "B31G burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_b31g_mod", "Modified B31G burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_dnv", "DNV burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_pcorrc", "PCORRC burst pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor", "Vendor burst pressure", PRESSURE, "The vendor's, by a method that is not named."),
        Field("vendor_erf", "ERF", Kind.NUMBER, "The vendor's, to compare."),
        Field("vendor_ratio", "RPR", Kind.NUMBER, "The vendor's rupture pressure ratio, to compare."),
        Field("vendor_safe", "Safe pressure", PRESSURE, "The vendor's, to compare."),
        Field("vendor_wall", "Remaining wall", LENGTH, "The vendor's, to compare."),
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
                    "dnv_a": ("DNV part A", "DNV-RP-F101 part A", "RP-F101 part A", "part A"),
                }
            ),
            "The burst equation that gives the verdict: b31g, b31g_mod, dnv, pcorrc or dnv_a.",
            "b31g_mod",
        ),
        Field(
            "safety_class",
            "Safety class",
            Choice({"low": (), "medium": ("normal",), "high": (), "very_high": ()}),
            "For dnv_a: low, medium, high or very_high.",
        ),
        Field(
            "sizing",
            "Sizing",
            Choice({"relative": ("MFL", "magnetic"), "absolute": ("UT", "ultrasonic")}),
            "For dnv_a: relative (if blank) or absolute.",
        ),
        Field(
            "interaction",
            "Interaction",
            Choice(
                {
                    "3t": ("3 walls", "3t x 3t", "3WT"),
                    "6t": ("6 walls", "6t x 6t", "6WT"),
                    "1in_6t": ("1 in x 6t", "25.4 mm x 6t", "25.4 mm by 6 walls", "1 in by 6 walls"),
                    "dnv": ("DNV-RP-F101", "RP-F101"),
                    "none": ("no", "off", "nenhuma"),
                }
            ),
            "How close defects must lie to be judged as one: 3t (if blank), 6t, 1in_6t, dnv or none.",
        ),
        *_TOLERANCE,
        Field(
            "repair_rules",
            "Repair rules",
            Choice(
                {
                    "49 CFR 195": ("49 CFR 195.452", "195.452", "49 CFR 195.452(h)(4)"),
                    "table": ("own",),
                    "none": (),
                }
            ),
            "49 CFR 195 for the shipped example. If blank, your own table of rules, if there is one.",
        ),
        Field(
            "discovered", "Discovery date", Kind.DATE, "From which repair rules count; the run's if blank."
        ),
        Field("deep", "Deep defect", _SHARE, "An earlier one this deep must be found again; 40 % if blank."),
        Field("dig_length", "Dig length", _DISTANCE, "The longest excavation; 12 m if blank."),
        Field("dig_years", "Dig horizon", DAYS, "How far ahead digs are planned; 10 years if blank."),
        Field("dig_sheets", "Dig sheets", Kind.COUNT, "How many the report prints; 5 if blank."),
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

# Welds, dents or repairs on a sheet of their own.
SIDE = Layout(
    key="pipeline",
    columns=LAYOUT.columns,
    needs=(("distance",), ("feature", "dent_share", "dent_length", "joint")),
    measured=LAYOUT.measured,
    auxiliary=True,
    tolerant=True,
)

FIELD = Layout(
    key="pipeline",
    columns=(_ALONG, _CLOCK, *_IN_THE_DITCH, _REPAIRED),
    needs=(("distance",), ("field_share", "field_length")),
    measured=("field_share", "field_length", "repaired"),
    telling=("field_share", "field_length"),
)

RULES = Layout(
    key="pipeline",
    columns=(
        Field("rule", "Rule", Kind.TEXT, "What the report calls it."),
        Field(
            "rule_for",
            "Applies to",
            Choice(
                {"metal loss": ("corrosion",), "dent": ("dents",), "crack": ("cracks",), "gouge": ("gouges",)}
            ),
        ),
        Field(
            "rule_days",
            "Repair within",
            Measure(units.DAY, units.DAY, units.DAY),
            "From discovery; 0 is at once.",
        ),
        Field("rule_depth", "Deeper than", _SHARE, "Of the wall; for a dent, of the diameter."),
        Field("rule_small", "Small pipe deeper than", LENGTH, "In its place, below NPS 12."),
        Field("rule_side", "Top or bottom", Choice({"top": (), "bottom": ()}), "Top is from 8 to 4 o'clock."),
        Field(
            "rule_when",
            "Only when",
            Choice(
                {
                    "with metal loss": (),
                    "at a girth weld": ("girth weld",),
                    "at a seam": ("seam",),
                    "at a crossing": ("crossing",),
                    "general": (),
                    "burst below MAOP": (),
                    "safe below MAOP": (),
                }
            ),
        ),
    ),
    needs=(("rule_for",), ("rule_days",)),
    measured=("rule_days", "rule_for", "rule_depth"),
    telling=("rule_for", "rule_days"),
)
