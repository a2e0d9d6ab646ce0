"""US twins of the results that end in a metric unit. The name alone says the unit, whatever the file used."""

from collections.abc import Iterator
from dataclasses import replace

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.model import units
from xlcorrosion.report.results_headings import number_format
from xlcorrosion.report.results_study import ResultColumn, StudyResults, scaled
from xlcorrosion.report.writing import Value

_TWINS = (
    ("_mm_per_year", units.MM_PER_YEAR, "_in_per_year", units.INCH_PER_YEAR),
    ("_mm", units.MM, "_in", units.INCH),
    ("_m", units.METRE, "_ft", units.FOOT),
    ("_mpa", units.MPA, "_psi", units.PSI),
)
Twin = tuple[ResultColumn, list[Value]]


def us_values(assessment: Assessment) -> dict[str, Value]:
    """Such as `tubes.required_wall_in`."""
    return {
        f"{section.study.key}.{twin.key}": cells[0]
        for section in assessment.sections
        for column, value in StudyResults(section, own_units=False).figures().values()
        for twin, cells in us_twin(column, [value])
    }


def us_twin(column: ResultColumn, cells: list[Value]) -> Iterator[Twin]:
    """The column in US units, if both its key and its heading give a metric unit."""
    parts = column.key.split(".")
    for ending, metric, us_ending, us in _TWINS:
        if column.heading.endswith(f"({metric.symbol})") and any(part.endswith(ending) for part in parts):
            key = ".".join(p.removesuffix(ending) + us_ending if p.endswith(ending) else p for p in parts)
            heading = f"{column.heading.removesuffix(f'({metric.symbol})')}({us.symbol})"
            twin = replace(column, key=key, heading=heading, number_format=number_format("", us))
            yield twin, scaled(cells, us.per(metric))


def units_caution(assessment: Assessment) -> str | None:
    """For a file in other units than the results', whose owner may take millimetres for inches."""
    changed = dict.fromkeys(
        f"{symbol} (the workbook uses {own.symbol})"
        for section in assessment.sections
        for symbol, own in section.findings.shown_units().items()
        if own.symbol != symbol
    )
    if not changed:
        return None
    return (
        f"Results are in {' and '.join(changed)}, unless the name ends in _in, _ft, _psi or _in_per_year. "
        "Check the form's labels against its names."
    )
