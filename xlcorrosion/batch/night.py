"""A whole run: find the files, redo those that need it, and write the plan."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from xlcorrosion import __version__
from xlcorrosion.batch.concluding import Summary, conclude
from xlcorrosion.batch.enrolling import enrol, site_of
from xlcorrosion.batch.finding import CannotStart, Found, absolute, find_sources
from xlcorrosion.batch.records import ASSETS
from xlcorrosion.batch.retiring import retire
from xlcorrosion.batch.sites import note_sites
from xlcorrosion.batch.stamps import digest
from xlcorrosion.batch.state import State, load_state
from xlcorrosion.batch.tasks import Request
from xlcorrosion.batch.tidying import remove_partial_files
from xlcorrosion.batch.updating import Progress, Update
from xlcorrosion.report import pdf
from xlcorrosion.report.look import site_look
from xlcorrosion.report.plan import PLAN_FILES

if TYPE_CHECKING:
    from xlcorrosion.batch.workers import Crew

LOCK_FILE = ".xlcorrosion.lock"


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
    pdf_engine: str | None = None


def run_night(paths: Sequence[Path], options: Options, progress: Progress) -> Summary:
    """Raises CannotStart, having changed no report, for a wrong call or an output folder that is in use."""
    out, paths = absolute(options.out), list(map(absolute, paths))
    state = load_state(out)
    sites = list(dict.fromkeys(site_of(path, state) for path in paths))
    known = list(map(state.locate, state.inputs))
    found = find_sources(paths, out, known, sites, plan_is_ours=PLAN_FILES["xlsx"] in state.plan_files)
    request, notes = _request(sites, out, options)
    with _locked(out), pdf.night(options.pdf_engine) as printing:
        state = load_state(out) if state.changed_on_disk() else state
        notes += [state.set_aside()] if state.damaged else []
        summary = Summary(len(found.sources), problems=list(found.problems), notes=[*found.notes, *notes])
        looked_at = enrol(found.sources, state)
        unreachable = _account_for_absent(paths, looked_at, found, state)
        for name in options.retire:
            done, said, fellows = retire(name, state)
            (summary.notes if done else summary.problems).append(said)
            looked_at |= {key for key in fellows if os.path.lexists(state.locate(key))}
        folders = [*map(state.locate, state.folders), *sites]
        state.folders = sorted({state.key(each) for each in folders if os.path.isdir(each)})  # noqa: PTH112
        if "xlsx" in options.formats:
            # Claimed before it is written, so that after a kill it is never taken for an input.
            state.plan_files.setdefault(PLAN_FILES["xlsx"], None)
        note_sites({each.path.parent for each in found.sources}, found.site_books, request.recipe, state)
        state.save()
        update = Update(
            state, request, looked_at, unreachable, options.force, partial(_hire, options, printing)
        )
        update.run(progress)
        remove_partial_files(out)
        conclude(update, [*found.problems, *notes], printing, summary)
    return summary


def _hire(options: Options, printing: pdf.Night) -> "Crew":
    from xlcorrosion.batch.workers import Crew

    return Crew(
        options.jobs,
        options.time_limit,
        printing.crashed,
        _load_for_plan if "pdf" in options.formats else None,
    )


def _load_for_plan() -> None:
    """What the plan would otherwise wait for at the end."""
    pdf.engine()
    import_module("xlcorrosion.report.plan.pages")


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
    paths: Sequence[Path], present: set[str], found: Found, state: State
) -> dict[str, str]:
    """Mark the files that have gone from the paths given, and add them to those that were looked at.

    Returns those that cannot be reached, each with its folder.
    """
    unreachable = {}
    for key in state.inputs.keys() - present:
        path = state.locate(key)
        if folder := next((each for each in found.unreachable if path.is_relative_to(each)), None):
            unreachable[key] = str(folder)
            present.add(key)
        elif any(map(path.is_relative_to, paths)):
            state.inputs[key] = replace(state.inputs[key], missing=not os.path.lexists(path))
            present.update([key] if state.inputs[key].missing else [])
    return unreachable
