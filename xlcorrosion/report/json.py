"""An assessment as JSON, for other programs. It holds no date of its own, so reruns compare equal."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from xlcorrosion import __version__
from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.model.questions import Question
from xlcorrosion.model.schema import Measure
from xlcorrosion.model.settings import Setting
from xlcorrosion.model.table import Table
from xlcorrosion.model.work import Work
from xlcorrosion.report.record import cell_name, settings_used, skipped_by_reason
from xlcorrosion.studies.base import Records

SCHEMA = 1
_LONG = 200
_LONGEST = 120  # characters of an unread range's text
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=date.isoformat).encode


@collected_afterwards()
def render_json(assessment: Assessment) -> str:
    """The whole document. A NaN or an infinity from a study raises ValueError, as JSON has neither."""
    document = {
        "schema": SCHEMA,
        "tag": assessment.tag,
        "status": assessment.verdict.status.value,
        "due": assessment.verdict.due,
        "reason": assessment.verdict.reason,
        "warnings": assessment.warnings,
        "problems": [{"place": str(each.place), "message": each.text} for each in assessment.problems],
        "questions": list(map(question_json, assessment.questions)),
        "work": list(map(_job, assessment.work)),
        **_last_verdict(assessment),
        "studies": {each.study.key: each.findings.to_json_by_column() for each in assessment.sections},
        "file": assessment.file,
        "files": assessment.files or [assessment.file],
        "sha256": assessment.sha256,
        "version": __version__,
        "settings": [_setting(setting) for setting in settings_used(assessment)],
        "tables": [_table(table) for section in assessment.sections for table in section.inputs.tables],
        "notes": assessment.notes,
        "unread": [
            {
                "place": str(each.place),
                "what": each.what[:_LONGEST],
                "rule": None if each.questions else each.rule,
            }
            for each in assessment.ledger
        ],
    }
    return "".join([*_laid_out(document, "\n"), "\n"])


def question_json(question: Question) -> dict[str, Any]:
    return {
        "code": question.code,
        "effect": question.effect.value,
        "place": question.place and str(question.place),
        "message": question.message,
        "remedy": question.advice,
        "reference": question.reference,
    }


def _job(job: Work) -> dict[str, Any]:
    return {"item": job.item, "action": job.action.value, "due": job.due, "reason": job.reason}


def _last_verdict(assessment: Assessment) -> dict[str, Any]:
    if not (last := assessment.last):
        return {}
    verdict = {"status": last.verdict.status.value, "due": last.verdict.due, "reason": last.verdict.reason}
    return {"last_verdict": verdict | {"confirmed": last.confirmed}}


def _laid_out(value: Any, newline: str) -> Iterator[str]:
    """Indented, except that a long list has a record to a line: Python indents several times more slowly."""
    inner = newline + "  "
    if isinstance(value, Records) and len(value) <= _LONG:
        value = value.listed()
    if isinstance(value, dict) and value:
        for at, (key, each) in enumerate(value.items()):
            yield f"{',' if at else '{'}{inner}{_encode(str(key))}: "
            yield from _laid_out(each, inner)
        yield newline + "}"
    elif isinstance(value, list | tuple | Records) and value:
        if isinstance(value, Records) or len(value) > _LONG:
            items = _each_encoded(value)
        else:
            items = ("".join(_laid_out(each, inner)) for each in value)
        yield from ("[" + inner, ("," + inner).join(items), newline + "]")
    else:
        yield _encode(value)


def _each_encoded(values: Sequence[Any] | Records) -> Iterator[str]:
    """What `_encode` gives for each, without encoding a repeated key or value again."""
    if isinstance(values, Records):
        record = "{" + ", ".join(_encode(key).replace("%", "%%") + ": %s" for key in values.columns) + "}"
        return map(record.__mod__, zip(*map(_each_encoded, values.columns.values()), strict=True))
    kinds = set(map(type, values)) - {type(None)}
    if kinds not in ({float}, {int}, {bool}, {str}, set()):  # One kind only, since 1 == 1.0 == True.
        return map(_encode, values)
    distinct = list(set(values))
    texts = map(_encode, distinct) if kinds == {str} else _encode(distinct)[1:-1].split(", ")
    known = dict(zip(distinct, texts, strict=True))
    if kinds == {float} and 0 in known:  # And 0.0 == -0.0.
        return (repr(each) if each == 0 else known[each] for each in values)
    return map(known.__getitem__, values)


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
