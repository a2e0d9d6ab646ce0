"""The plan for other programs: JSON, and one flat table in a workbook."""

import json
from datetime import date

from xlcorrosion import __version__
from xlcorrosion.model.verdict import Status
from xlcorrosion.report.look import Look
from xlcorrosion.report.plan.model import Entry, Plan

SCHEMA = 1


def plan_json(plan: Plan, look: Look) -> bytes:
    """Holds neither the day nor the changes since the previous run, so that reruns compare equal."""
    document = {"schema": SCHEMA, "version": __version__, "assets": [_record(each) for each in plan.entries]}
    text = json.dumps(document, indent=2, ensure_ascii=False, default=date.isoformat)
    return f"{text}\n".encode("utf-8", "replace")


def _record(entry: Entry) -> dict[str, object]:
    return {
        "file": entry.file,
        "tag": entry.tag,
        "status": entry.verdict.status.value,
        "stale": entry.stale,
        "problems": entry.troubles,
        "due": entry.verdict.due,
        "reason": entry.verdict.reason,
        "urgent": entry.urgent,
        "stale_since": entry.stale_since,
        "missing": entry.missing,
        "description": entry.description or None,
        "site": entry.site or None,
        "studies": entry.studies,
        "warnings": entry.warnings,
        "reports": dict(sorted(entry.links.items())),
    }


def plan_xlsx(plan: Plan, look: Look) -> bytes:
    from xlcorrosion.report.writing import Field, Value, Writer
    from xlcorrosion.report.xlsx import STATUS_LOOKS

    # A kept status has the same word as a fresh one, for importing, but never its reassuring colour.
    kept = {f"stale {each}": each.value for each in Status}
    doubtful = {"italic": True, "bg_color": "#FDE9E7", "font_color": "#A8261C"}
    looks = {**dict.fromkeys(kept, doubtful), **{each.value: own for each, own in STATUS_LOOKS.items()}}
    looks["stale act"] = {**STATUS_LOOKS[Status.ACT], "italic": True}
    yes_or_no = {True: "Yes", False: "No"}
    links = {entry.links[key]: url for entry in plan.entries for key, url in entry.urls.items()}
    fields = [
        Field("Tag"),
        Field("Status", words=kept, looks=looks),
        Field("Stale", words=yes_or_no, looks={True: STATUS_LOOKS[Status.ERROR]}),
        *map(Field, ("Due", "Reason", "Problem", "Last confirmed")),
        Field("File gone", words=yes_or_no),
        *map(
            Field, ("Description", "Site", "Studies", "Warnings", "Previous status", "Previous due", "File")
        ),
        Field("Report", links=links),
        Field("As of"),
    ]
    rows: list[list[Value]] = [
        [
            entry.tag,
            f"stale {entry.verdict.status}" if entry.stale else entry.verdict.status.value,
            entry.stale,
            entry.verdict.due,
            entry.verdict.reason,
            _problem(entry),
            entry.stale_since if entry.troubles else plan.as_of,
            entry.missing,
            entry.description or None,
            entry.site or None,
            ", ".join(entry.studies) or None,
            entry.warnings,
            entry.previous.status.value if entry.previous else None,
            entry.previous.due if entry.previous else None,
            entry.file,
            next((entry.links[key] for key in entry.urls), None),
            plan.as_of,
        ]
        for entry in plan.entries
    ]
    writer = Writer(" · ".join(filter(None, ["Maintenance plan", look.company])), look.paper)
    writer.table("Plan", fields, rows)
    return writer.finish()


def _problem(entry: Entry) -> str | None:
    """On one line, as some importers end a record at a line break."""
    more = f"(and {len(entry.troubles) - 1:,} more)" if len(entry.troubles) > 1 else None
    return " ".join(" ".join(filter(None, [entry.urgent, *entry.troubles[:1], more])).split()) or None
