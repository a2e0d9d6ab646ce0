"""A whole run: find the files, redo those that need it, and write the plan."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from filelock import FileLock, Timeout

from xlcorrosion import __version__
from xlcorrosion.batch.finding import CannotStart, Found, absolute, find_sources
from xlcorrosion.batch.planning import entry_for, write_plan
from xlcorrosion.batch.records import ASSETS, Record
from xlcorrosion.batch.register import enrol, site_of
from xlcorrosion.batch.stamps import digest
from xlcorrosion.batch.state import State, load_state
from xlcorrosion.batch.tasks import Outcome, Request, Task
from xlcorrosion.batch.tidying import remove_outdated, remove_partial_files
from xlcorrosion.model.verdict import Status, Verdict, most_urgent
from xlcorrosion.model.wording import counted
from xlcorrosion.report.look import site_look
from xlcorrosion.report.plan import PLAN_FILES

LOCK_FILE = ".xlcorrosion.lock"

# Given the number of files to redo, a context in which each outcome is passed to a function.
Progress = Callable[[int], AbstractContextManager[Callable[[Outcome], None]]]


@dataclass(frozen=True)
class Options:
    """The command's options. `jobs` is by the number of cores if None."""

    out: Path
    formats: tuple[str, ...]
    as_of: date
    overrides: dict[str, str] = field(default_factory=dict)
    templates: Path | None = None
    jobs: int | None = None
    force: bool = False
    time_limit: float = 600.0
    retire: tuple[str, ...] = ()


@dataclass
class Summary:
    """`problems` are failures that belong to no one file. `no_pdf` are remedies; `plan` is what to open."""

    outcomes: list[Outcome] = field(default_factory=list)
    gone: list[Record] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    no_pdf: list[str] = field(default_factory=list)
    plan: Path | None = None

    @property
    def succeeded(self) -> bool:
        return not self.problems and all(each.succeeded for each in self.outcomes)


def run_night(paths: Sequence[Path], options: Options, progress: Progress) -> Summary:
    """Raises CannotStart, having changed no report, for a wrong call or an output folder that is in use."""
    out, paths = absolute(options.out), list(map(absolute, paths))
    earlier = load_state(out)
    sites = list(dict.fromkeys(site_of(path, earlier) for path in paths))
    known = [earlier.locate(key) for key in earlier.records]
    found = find_sources(paths, out, known, sites, plan_is_ours=PLAN_FILES["xlsx"] in earlier.plan_files)
    request, notes = _request(sites, out, options)
    with _locked(out):
        state = load_state(out)
        notes += [state.set_aside()] if state.damaged else []
        summary = Summary(problems=list(found.problems), notes=[*found.notes, *notes])
        enrolled = enrol(found.sources, state)
        unreachable = _account_for_absent(paths, enrolled, found, state)
        _retire(options.retire, state, summary)
        folders = [*map(state.locate, state.folders), *sites]
        state.folders = sorted({state.key(each) for each in folders if os.path.isdir(each)})  # noqa: PTH112
        if "xlsx" in options.formats:
            # Claimed before it is written, so that after a kill it is never taken for an input.
            state.plan_files.setdefault(PLAN_FILES["xlsx"], None)
        state.save()
        _bring_up_to_date(enrolled, request, options, state, summary, progress)
        remove_partial_files(out)
        _plan(state, request, unreachable, [*found.problems, *notes], summary)
    return summary


def _request(sites: Sequence[Path], out: Path, options: Options) -> tuple[Request, list[str]]:
    """A fault on the command line is a wrong call. One in the site's settings file must not stop the run."""
    notes = []
    try:
        try:
            look = site_look(sites, options.overrides, options.templates)
        except ValueError as error:
            look = site_look((), options.overrides, options.templates)
            notes.append(f"The site's Company, Logo and Paper size were not used. {error}")
        recipe = digest(__version__, list(options.overrides.items()), look.digest())
    except (ValueError, OSError) as error:
        raise CannotStart(str(error)) from error
    return Request(out, options.formats, options.as_of, options.overrides, look, recipe), notes


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    """The system releases the lock when its process ends, so a killed run never blocks the next."""
    try:
        (out / ASSETS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CannotStart(f"the folder {out / ASSETS} could not be made: {error.strerror}.") from error
    lock = FileLock(out / LOCK_FILE, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise CannotStart(f"another run is already writing to {out}. Wait for it to finish.") from None
    except (OSError, NotImplementedError) as error:
        raise CannotStart(f"the folder {out} could not be locked: {error}.") from error
    try:
        remove_partial_files(out)
        yield
    finally:
        lock.release()


def _account_for_absent(
    paths: Sequence[Path], enrolled: dict[Path, Record], found: Found, state: State
) -> dict[str, str]:
    """Mark the assets whose files have gone from the paths given. Returns why others cannot be reached."""
    present = {record.path for record in enrolled.values()}
    unreachable = {}
    for key, record in state.records.items():
        path = state.locate(key)
        if key in present:
            state.records[key] = replace(record, missing=False)
        elif folder := next((each for each in found.unreachable if path.is_relative_to(each)), None):
            unreachable[key] = f"{record.name}: the folder {folder} could not be reached"
        elif any(map(path.is_relative_to, paths)):
            state.records[key] = replace(record, missing=not os.path.lexists(path))
    return unreachable


def _retire(names: Sequence[str], state: State, summary: Summary) -> None:
    for name in names:
        named = [each for each in state.records.values() if each.name in (name, name.replace("\\", "/"))]
        gone = [each for each in named if not os.path.lexists(state.locate(each.path))]
        if not gone:
            why = "its file is still there; move that away first" if named else "no such file is in the plan"
            summary.problems.append(f"{name} was not retired: {why}.")
        for record in gone:
            _, failures = remove_outdated(replace(record, current=()), state.out)
            summary.problems += failures
            if not failures:
                del state.records[record.path]
                summary.notes.append(f"Retired {record.name}, and removed its reports.")


def _bring_up_to_date(
    enrolled: dict[Path, Record],
    request: Request,
    options: Options,
    state: State,
    summary: Summary,
    progress: Progress,
) -> None:
    no_engine = "pdf" in request.formats and any(each.no_pdf for each in enrolled.values()) and _no_engine()
    tasks = []
    for path, record in enrolled.items():
        needed = set(request.formats) - ({"pdf"} if no_engine and record.no_pdf else set())
        if options.force or not _stands(path, record, needed, request):
            tasks.append(Task(path, record, request))
            continue
        record, failures = remove_outdated(record, request.out)
        state.records[record.path] = record if record.error else replace(record, confirmed=request.as_of)
        summary.outcomes.append(Outcome(record, tuple(failures), redone=False))
    with progress(len(tasks)) as tell:
        for outcome in summary.outcomes:
            tell(outcome)
        if not tasks:
            return
        from xlcorrosion.batch import workers

        jobs = options.jobs or workers.default_jobs()
        # Looking for the PDF engine loads it, which the plan would otherwise wait for at the end.
        meanwhile = _no_engine if "pdf" in request.formats else None
        with closing(workers.run_tasks(tasks, jobs, options.time_limit, meanwhile)) as results:
            for result in results:
                outcome = result if isinstance(result, Outcome) else _unreported(result)
                state.add(outcome.record)
                summary.outcomes.append(outcome)
                tell(outcome)


def _stands(path: Path, record: Record, formats: set[str], request: Request) -> bool:
    return (
        record.fingerprint is not None
        and request.as_of in record.holds
        and formats <= set(record.intact(request.out))
        and request.fingerprint(path, record.name) == record.fingerprint
    )


def _no_engine() -> bool:
    from xlcorrosion.report.pdf import engine

    return engine() is None


def _unreported(task: Task) -> Outcome:
    """No worker could write even an error report, so the plan alone says what happened."""
    problem = f"{task.record.name}: {task.mishap}"
    failed = replace(task.record, error=Verdict(Status.ERROR, None, problem), urgent=None, fingerprint=None)
    failed = replace(failed, problems=(problem,), problem_count=1, current=())
    record, failures = remove_outdated(failed, task.request.out)
    return Outcome(record, tuple(failures))


def _says_the_same(record: Record, day: date) -> bool:
    return not record.verdicts or (not record.error and record.verdict(day) == most_urgent(record.verdicts))


def _plan(
    state: State, request: Request, unreachable: dict[str, str], notes: list[str], summary: Summary
) -> None:
    day, seen = request.as_of, {each.record.path for each in summary.outcomes}
    for key, record in state.records.items():
        # The reports of a file that has gone are all that is left of it, so they stay while they are true.
        if record.missing and day not in record.holds and not _says_the_same(record, day):
            state.records[key], failures = remove_outdated(replace(record, current=()), request.out)
            summary.problems += failures
    summary.gone = [record for record in state.records.values() if record.missing]
    if summary.gone:
        notes.append(
            "To take an asset whose file has gone out of the plan, run the report once with "
            f'--retire "{summary.gone[0].name}", or whichever file it is.'
        )
    if others := len(state.records.keys() - seen - unreachable.keys() - {each.path for each in summary.gone}):
        notes.append(f"Kept from earlier runs, and not looked at in this one: {counted(others, 'asset')}.")
    unwritten = sorted(failure for each in summary.outcomes for failure in each.failures)
    notes += unwritten[:10] + [f"{len(unwritten) - 10:,} more reports failed."] * (len(unwritten) > 10)

    entries = {
        key: entry_for(each, request.out, day, unreachable.get(key)) for key, each in state.records.items()
    }
    failures, no_pdf = write_plan(entries, notes, state, request)
    state.save()
    summary.problems += [*failures, *filter(None, [state.failure])]
    remedies = [each.record.no_pdf for each in summary.outcomes if "pdf" in request.formats]
    summary.no_pdf = list(dict.fromkeys(filter(None, [*remedies, no_pdf])))
    best = (PLAN_FILES[ending] for ending in ("html", "pdf", "xlsx", "json"))
    summary.plan = next((request.out / name for name in best if state.plan_files.get(name)), None)
