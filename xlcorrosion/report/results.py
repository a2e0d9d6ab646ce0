"""An assessment as plain values and flat tables, for any spreadsheet. Names follow the JSON report's keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from xlcorrosion import __version__
from xlcorrosion.studies.assessment import Assessment

Value = str | float | int | bool | date | None


@dataclass(frozen=True)
class ResultColumn:
    key: str
    heading: str
    number_format: str


@dataclass(frozen=True)
class ResultTable:
    key: str
    title: str
    columns: tuple[ResultColumn, ...]
    rows: Sequence[tuple[Value, ...]]


def values(assessment: Assessment, own_units: bool = False) -> dict[str, Value]:
    """Single values by dotted name."""
    found: dict[str, Value] = {
        "tag": assessment.tag,
        "description": assessment.settings.text("description"),
        "site": assessment.settings.text("site"),
        "status": assessment.verdict.status.value,
        "due": assessment.verdict.due,
        "reason": assessment.verdict.reason,
        "warnings": "\n".join(assessment.warnings) or None,
        "file": assessment.file,
        "sha256": assessment.sha256,
        "as_of": assessment.as_of,
        "version": __version__,
    }
    return found | {key: each for key, each in _studies(assessment) if not isinstance(each, list)}


def tables(assessment: Assessment, own_units: bool = False) -> list[ResultTable]:
    """Every list of records."""
    found = []
    for key, each in _studies(assessment):
        if isinstance(each, list) and each and isinstance(each[0], dict):
            rows = [{k: v for k, v in _flat(row, "") if not isinstance(v, list)} for row in each]
            columns = tuple(ResultColumn(name, name, "General") for name in rows[0])
            found.append(ResultTable(key, key, columns, [tuple(map(row.get, rows[0])) for row in rows]))
    return found


def _studies(assessment: Assessment) -> Iterator[tuple[str, Any]]:
    return _flat({each.study.key: each.findings.to_json() for each in assessment.sections}, "")


def _flat(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, each in record.items():
        if isinstance(each, dict):
            yield from _flat(each, f"{prefix}{key}.")
        else:
            yield (
                prefix + key,
                date.fromisoformat(each) if key in ("date", "due") and isinstance(each, str) else each,
            )
