"""From the records to the maintenance plan's files."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xlcorrosion.batch.records import Record
from xlcorrosion.batch.stamps import digest, write_stamped
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tasks import Request
from xlcorrosion.batch.writing import why_not_written
from xlcorrosion.report.plan import PLAN_FILES, Entry, Plan, render_plan


def entry_for(record: Record, out: Path, day: date, unreachable: str | None = None) -> Entry:
    """An asset's line in the plan, which links only to reports that are whole and say the same."""
    problems = [*filter(None, [unreachable]), *record.problems]
    if more := record.problem_count - len(record.problems):
        problems.append(f"and {more:,} more")
    holds = day in record.holds
    return Entry(
        file=record.name,
        tag=record.tag,
        description=record.description,
        site=record.site,
        studies=record.studies,
        verdict=record.verdict(day),
        warnings=record.warnings,
        links={ending: record.report(ending) for ending in record.intact(out) if holds or record.missing},
        problems=() if record.missing else tuple(problems),
        stale_since=record.confirmed if problems or record.missing or not holds else None,
        missing=record.missing,
        urgent=record.urgent,
    )


def write_plan(
    entries: dict[str, Entry], notes: Sequence[str], state: State, request: Request
) -> tuple[list[str], str | None]:
    """Bring the plan's files up to date. Returns what could not be written, and the remedy for no PDF.

    A run that finds nothing new, on the same day, leaves the plan as it is, with its list of changes.
    """
    said = digest(request.recipe, request.as_of, sorted(map(repr, entries.values())), notes)
    if said != state.plan:
        state.plan, state.plan_files = said, dict.fromkeys(state.plan_files)
        state.run_before, state.last_run = state.last_run, request.as_of
        for key, entry in entries.items():
            record = state.records[key]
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
    compared = []
    for key, entry in entries.items():
        previous = state.records[key].shown_before
        compared.append(replace(entry, previous=previous, new=bool(state.run_before) and not previous))
    return _write(Plan(tuple(compared), request.as_of, state.run_before, tuple(notes)), due, state, request)


def _write(plan: Plan, due: list[str], state: State, request: Request) -> tuple[list[str], str | None]:
    from xlcorrosion.report.pdf import PdfUnavailable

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
