"""The plan for other programs: plan.json."""

import json
from datetime import date

from xlcorrosion import __version__
from xlcorrosion.report.plan.jobs import Job, jobs, scopes
from xlcorrosion.report.plan.model import Entry, Plan
from xlcorrosion.report.plan.remedies import Remedy, remedies

SCHEMA = 1


def plan_json(plan: Plan) -> bytes:
    """Holds neither the day nor the changes since the previous run, so that reruns compare equal.

    Each record has a line to itself, which is several times faster to write than an indented one.
    """
    work = jobs(plan)
    planned = scopes(plan, work)
    during = {id(job): scope.shutdown.name for scope in planned for job in scope.jobs}
    lists = {
        "assets": map(_asset, plan.entries),
        "work": (_job(job, during.get(id(job))) for job in work),
        "questions": map(_remedy, remedies(plan)),
        "shutdowns": (vars(scope.shutdown) | {"jobs": len(scope.jobs)} for scope in planned),
        "notes": plan.notes,
    }
    encode = json.JSONEncoder(ensure_ascii=False, default=date.isoformat).encode
    parts = [f'"schema": {SCHEMA}', f'"version": {encode(__version__)}']
    for key, records in lists.items():
        body = ",\n    ".join(map(encode, records))
        parts.append(f'"{key}": [\n    {body}\n  ]' if body else f'"{key}": []')
    return ("{\n  " + ",\n  ".join(parts) + "\n}\n").encode("utf-8", "replace")


def _job(job: Job, shutdown: str | None) -> dict[str, object]:
    entry, work, _ = job
    deferral = work.deferral and {
        "was_due": work.was_due,
        "until": work.deferral.until,
        "approved_by": work.deferral.approver,
        "reason": work.deferral.reason,
    }
    return {
        "tag": entry.tag,
        "site": entry.site or None,
        "item": work.item,
        "action": work.action.value,
        "due": work.due,
        "reason": work.reason,
        "exceeded": work.exceeded,
        "stale": entry.stale,
        "deferral": deferral,
        "shutdown": shutdown,
    }


def _remedy(remedy: Remedy) -> dict[str, object]:
    return {
        "remedy": remedy.text,
        "code": remedy.first.code,
        "effect": remedy.first.effect.value,
        "message": remedy.first.message,
        "place": remedy.first.place and str(remedy.first.place),
        "tags": [each.tag for each in remedy.entries],
        "files": remedy.files,
    }


def _asset(entry: Entry) -> dict[str, object]:
    return {
        "file": entry.file,
        "files": entry.files or [entry.file],
        "tag": entry.tag,
        "status": entry.verdict.status.value,
        "stale": entry.stale,
        "problems": entry.troubles,
        "due": entry.verdict.due,
        "reason": entry.verdict.reason,
        "urgent": entry.urgent,
        "stale_since": entry.stale_since,
        "missing": entry.missing,
        "analysis_only": entry.apart,
        "description": entry.description or None,
        "site": entry.site or None,
        "studies": entry.studies,
        "warnings": entry.warnings,
        "reports": dict(sorted(entry.links.items())),
    }
