"""The columns of a table of burst tests."""

from xlcorrosion.model import units
from xlcorrosion.model.schema import LENGTH, Field, Kind, Layout, Measure
from xlcorrosion.studies.settings import PRESSURE

LAYOUT = Layout(
    key="burst_tests",
    columns=(
        Field("pressure", "Burst pressure", PRESSURE, "The pressure at which the specimen failed."),
        Field("diameter", "Diameter", LENGTH, "The outside diameter."),
        Field("wall", "Wall", LENGTH, "The wall away from the defect."),
        Field("depth", "Depth", LENGTH, "The defect's greatest depth."),
        Field("depth_share", "Depth", Measure(units.FRACTION), "The same, as a percentage of the wall."),
        Field("length", "Length", LENGTH, "The defect's length along the pipe, not the specimen's."),
        Field("yield_strength", "Yield strength", PRESSURE, "As measured. The B31G methods use it."),
        Field("tensile_strength", "Tensile strength", PRESSURE, "As measured. DNV and PCORRC use it."),
        Field("origin", "Origin", Kind.TEXT, "Real corrosion, or machined."),
        Field("orientation", "Orientation", Kind.TEXT, "If given, only longitudinal defects are kept."),
    ),
    needs=(
        ("pressure",),
        ("diameter",),
        ("wall",),
        ("depth", "depth_share"),
        ("length",),
        ("yield_strength", "tensile_strength"),
    ),
    measured=("pressure",),
    pooled_by=("pressure",),
)
