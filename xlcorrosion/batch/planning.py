"""From the records to the maintenance plan's files."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xlcorrosion.batch.feeding import Fed
from xlcorrosion.batch.records import Mention, Record
from xlcorrosion.batch.sites import SiteView
from xlcorrosion.batch.stamps import digest, write_stamped
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tasks import Request
from xlcorrosion.batch.writing import why_not_written
from xlcorrosion.model.questions import withhold
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Action, Work
from xlcorrosion.report.pdf import PdfUnavailable
from xlcorrosion.report.plan import PLAN_FILES, Entry, Plan, render_plan


def entry_for(record: Record, fed: Fed, shutdowns: Sequence[Shutdown], out: Path, day: date) -> Entry:
    """An asset's line in the plan, which links only to reports that are whole and say the same."""
    problems = [f"{file} {why}" for file, why in fed.lost]
    if fed.gone and not any(each.part.dropped for each in fed.feeds):
        problems = []
    elif not fed.gone:
        problems += record.problems
        problems += [f"and {more:,} more"] if (more := record.problem_count - len(record.problems)) else []
    holds, verdict = day in record.holds, record.verdict(day)
    return Entry(
        file=record.name,
        tag=record.tag,
        description=record.description,
        site=record.site,
        studies=record.studies,
        verdict=verdict,
        warnings=record.warnings,
        links={ending: record.report(ending) for ending in record.intact(out) if holds or not fed.usable},
        problems=tuple(problems),
        stale_since=record.confirmed if problems or fed.gone or not holds else None,
        missing=fed.gone,
        urgent=record.urgent,
        files=tuple(dict.fromkeys(each.file.name for each in fed.feeds)),
        work=record.work,
        questions=record.questions,
        decisions=record.decisions,
        judges=record.judges,
        shutdowns=tuple(shutdowns),
        machines=record.machines,
    )


def _unread_entry(listed: Mention) -> Entry:
    message = "the site workbook lists this asset, but no file has readings of it"
    remedy = "add a file that states its Tag, or correct or delete its row under Assets in the site workbook"
    question, file = withhold("no-readings", listed.place, message, remedy), listed.place.file
    reason = question.sentence(file)
    verdict, work = Verdict(Status.NO_VERDICT, None, reason), Work(Action.ANSWER, "no readings", None, reason)
    return Entry(file, listed.tag, None, listed.site, (), verdict, work=(work,), questions=(question,))


def write_plan(
    entries: dict[str, Entry], sites: SiteView, notes: Sequence[str], state: State, request: Request
) -> tuple[list[str], str | None]:
    """Bring the plan's files up to date. Returns what could not be written, and the remedy for no PDF.

    A run that finds nothing new, on the same day, leaves the plan as it is, with its list of changes.
    """
    # An asset's fingerprint and span stand for its jobs and questions, which are many.
    lines = [
        (
            key,
            (record := state.records[key]).fingerprint,
            record.cells,
            record.holds,
            each.verdict,
            each.links,
            each.problems,
            each.stale_since,
            each.missing,
            each.files,
            each.shutdowns,
        )
        for key, each in sorted(entries.items())
    ]
    facts = digest(
        request.recipe, request.as_of, repr([lines, sites.all_shutdowns, sites.unread, sites.slips])
    )
    before, state.plan = state.plan or "", f"{facts} {digest(notes)}"
    if state.plan != before:
        state.plan_files = dict.fromkeys(state.plan_files)
    if not before.startswith(facts):
        state.run_before, state.last_run = state.last_run, request.as_of
        for key, entry in entries.items():
            record = state.records[key]
            if not record.shown == record.shown_before == entry.verdict:
                state.records[key] = replace(record, shown=entry.verdict, shown_before=record.shown)
    # A format that an earlier run wrote is kept up, or it would contradict the others.
    wanted = {"json", *request.formats}
    due = [
        ending
        for ending, name in PLAN_FILES.items()
        if (ending in wanted or (name in state.plan_files and (request.out / name).exists()))
        and not ((stamp := state.plan_files.get(name)) and stamp.matches(request.out / name))
    ]
    if not due:
        return [], None
    compared = list(map(_unread_entry, sites.unread))
    for key, entry in entries.items():
        previous = state.records[key].shown_before
        compared.append(replace(entry, previous=previous, new=bool(state.run_before) and not previous))
    asked = {question for each in compared for question in each.questions} if sites.slips else set()
    slips = tuple(each for each in sites.slips if each not in asked)
    plan = Plan(
        tuple(compared), request.as_of, state.run_before, tuple(notes), slips, tuple(sites.all_shutdowns)
    )
    return _write(plan, due, state, request)


def _write(plan: Plan, due: list[str], state: State, request: Request) -> tuple[list[str], str | None]:
    failures, no_pdf = [], None
    for name, render in render_plan(plan, request.look, tuple(due)):
        path = request.out / name
        try:
            try:
                state.plan_files[name] = write_stamped(path, render())
            except PdfUnavailable as error:
                no_pdf = str(error)
                if name in state.plan_files:
                    path.unlink(missing_ok=True)
                    del state.plan_files[name]
        except OSError as error:
            failures.append(why_not_written(path, error))
        except Exception as error:
            failures.append(f"{path} could not be made ({type(error).__name__}: {error}).")
            if request.look.templates:
                # A plain plan for today is better than yesterday's. With no stamp it is tried again.
                failures[-1] += " The shipped templates were tried in place of yours."
                plain = replace(request, look=replace(request.look, templates=None))
                failures += _write(plan, [e for e in due if PLAN_FILES[e] == name], state, plain)[0]
                state.plan_files[name] = None
    return failures, no_pdf
