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
        "studies": {section.study.key: section.findings.to_json() for section in assessment.sections},
        "file": assessment.file,
        "sha256": assessment.sha256,
        "version": __version__,
        "settings": [_setting(setting) for setting in settings_used(assessment)],
        "tables": [_table(table) for section in assessment.sections for table in section.inputs.tables],
        "notes": assessment.notes,
    }
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False, default=date.isoformat) + "\n"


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
