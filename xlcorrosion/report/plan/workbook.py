"""plan.xlsx: flat tables of the assets, the work and the questions."""

import re
from urllib.parse import quote

from xlcorrosion.model.questions import sentence
from xlcorrosion.model.verdict import Status
from xlcorrosion.report.look import Look
from xlcorrosion.report.plan.jobs import jobs, scopes
from xlcorrosion.report.plan.model import Entry, Plan
from xlcorrosion.report.plan.remedies import remedies
from xlcorrosion.report.writing import Field, Value, Writer, cell_text
from xlcorrosion.report.xlsx import STATUS_LOOKS

_YES_OR_NO = {True: "Yes", False: "No"}


def plan_xlsx(plan: Plan, look: Look) -> bytes:
    writer = Writer(" · ".join(filter(None, ["Maintenance plan", look.company])), look.paper)
    _assets(writer, plan)
    _work(writer, plan)
    _questions(writer, plan)
    if plan.notes:
        writer.table("Notes", [Field("Note")], [[each] for each in plan.notes])
    return writer.finish()


def _assets(writer: Writer, plan: Plan) -> None:
    # A kept status has the same word as a fresh one, for importing, but never its reassuring colour.
    kept = {f"stale {each}": each.value for each in Status}
    doubtful = {"italic": True, "bg_color": "#FDE9E7", "font_color": "#A8261C"}
    looks = {**dict.fromkeys(kept, doubtful), **{each.value: own for each, own in STATUS_LOOKS.items()}}
    looks["stale act"] = {**STATUS_LOOKS[Status.ACT], "italic": True}
    links = {path: _target(path) for entry in plan.entries for path in entry.links.values()}
    fields = [
        Field("Tag"),
        Field("Status", words=kept, looks=looks),
        Field("Stale", words=_YES_OR_NO, looks={True: STATUS_LOOKS[Status.ERROR]}),
        *map(Field, ("Due", "Reason", "Problem", "Last confirmed")),
        Field("File gone", words=_YES_OR_NO),
        *map(
            Field, ("Description", "Site", "Studies", "Warnings", "Previous status", "Previous due", "File")
        ),
        Field("Report", links=links),
        Field("As of"),
        Field("Analysis only", words=_YES_OR_NO),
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
            entry.apart,
        ]
        for entry in plan.entries
    ]
    writer.table("Plan", fields, rows)


def _work(writer: Writer, plan: Plan) -> None:
    """Only a flag that is set is written, as a large site has tens of thousands of jobs."""
    listed = jobs(plan)
    during = {id(job): scope.shutdown.name for scope in scopes(plan, listed) for job in scope.jobs}
    fields = [
        *map(Field, ("Tag", "Item", "Action", "Due")),
        Field("Now", looks={"Yes": STATUS_LOOKS[Status.ACT]}),
        *map(Field, ("Reason", "Site", "Shutdown", "Deferred from", "Approved by")),
        Field("Stale", looks={"Yes": STATUS_LOOKS[Status.ERROR]}),
    ]
    rows: list[list[Value]] = [
        [
            job.entry.tag,
            job.work.item or None,
            job.work.action.value,
            job.work.due,
            "Yes" if job.now else None,
            job.work.reason,
            job.entry.site or None,
            during.get(id(job)),
            job.work.was_due,
            job.work.deferral.approver if job.work.deferral else None,
            "Yes" if job.entry.stale else None,
        ]
        for job in listed
    ]
    writer.table("Work", fields, rows).fit_to_pages(1, 0)


def _questions(writer: Writer, plan: Plan) -> None:
    headings = ("Remedy", "Effect", "Assets", "First question", "Place", "Tags", "Files", "Code")
    rows: list[list[Value]] = [
        [
            each.text,
            each.first.effect.value,
            len(each.entries),
            sentence(each.first.message),
            str(each.first.place) if each.first.place else None,
            ", ".join(entry.tag for entry in each.entries) or None,
            ", ".join(each.files) or None,
            each.first.code,
        ]
        for each in remedies(plan)
    ]
    writer.table("Questions", list(map(Field, headings)), rows, frozen=0)


def _target(path: str) -> str:
    """A link as Excel itself stores one, which leaves accents as they are.

    >>> _target("assets/João #2 50%.html")
    'assets/João%20%232%2050%25.html'
    """
    return re.sub(r'[\x00-\x20"#%<>?\[\]^`{}]', lambda found: quote(found[0]), cell_text(path))


def _problem(entry: Entry) -> str | None:
    """On one line, as some importers end a record at a line break."""
    more = f"(and {len(entry.troubles) - 1:,} more)" if len(entry.troubles) > 1 else None
    return " ".join(" ".join(filter(None, [entry.urgent, *entry.troubles[:1], more])).split()) or None
