"""An assessment as JSON, for other programs. It holds no date of its own, so reruns compare equal."""

import json
from datetime import date
from typing import Any

from xlcorrosion import __version__
from xlcorrosion.report.record import cell_name, settings_used, skipped_by_reason
from xlcorrosion.studies.assessment import Assessment
from xlcorrosion.workbook.schema import Measure
from xlcorrosion.workbook.settings import Setting
from xlcorrosion.workbook.table import Table

SCHEMA = 1
_LONG = 200
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=date.isoformat).encode


def render_json(assessment: Assessment) -> str:
    """The whole document. A NaN or an infinity from a study raises ValueError, as JSON has neither."""
    document = {
        "schema": SCHEMA,
        "tag": assessment.tag,
        "status": assessment.verdict.status.value,
        "due": assessment.verdict.due,
        "reason": assessment.verdict.reason,
        "warnings": assessment.warnings,
        "problems": [{"place": str(each.place), "message": each.message} for each in assessment.problems],
        **_last_verdict(assessment),
        "studies": {section.study.key: section.findings.to_json() for section in assessment.sections},
        "file": assessment.file,
        "sha256": assessment.sha256,
        "version": __version__,
        "settings": [_setting(setting) for setting in settings_used(assessment)],
        "tables": [_table(table) for section in assessment.sections for table in section.inputs.tables],
        "notes": assessment.notes,
    }
    return _laid_out(document, "\n") + "\n"


def _last_verdict(assessment: Assessment) -> dict[str, Any]:
    if not (last := assessment.last):
        return {}
    verdict = {"status": last.verdict.status.value, "due": last.verdict.due, "reason": last.verdict.reason}
    return {"last_verdict": verdict | {"confirmed": last.confirmed}}


def _laid_out(value: Any, newline: str) -> str:
    """Indented, except that a long list has a record to a line: Python indents several times more slowly."""
    inner = newline + "  "
    if isinstance(value, dict) and value:
        entries = [f"{_encode(str(key))}: {_laid_out(each, inner)}" for key, each in value.items()]
        return f"{{{inner}{(',' + inner).join(entries)}{newline}}}"
    if isinstance(value, list | tuple) and value:
        items = map(_encode, value) if len(value) > _LONG else (_laid_out(each, inner) for each in value)
        return f"[{inner}{(',' + inner).join(items)}{newline}]"
    return _encode(value)


def _setting(setting: Setting) -> dict[str, Any]:
    kind = setting.field.kind
    return {
        "name": setting.field.label,
        "value": setting.value,
        "unit": kind.unit.symbol if isinstance(kind, Measure) else None,
        "given": setting.shown,
        "source": str(setting.place),
    }


def _table(table: Table) -> dict[str, Any]:
    return {
        "study": table.layout.key,
        "sheet": table.place.sheet,
        "header_row": table.place.row,
        "records": len(table),
        "columns": [
            {"cell": cell_name(heading.place), "header": heading.text, "read_as": heading.read_as}
            for heading in table.headings
        ],
        "skipped": [
            {"reason": group.reason, "count": len(group.places), "places": list(map(cell_name, group.places))}
            for group in skipped_by_reason(table)
        ],
    }
