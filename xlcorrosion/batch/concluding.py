"""The end of a run: the plan, and what there is to tell."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from xlcorrosion.batch.copying import copy_reports
from xlcorrosion.batch.planning import entry_for, write_plan
from xlcorrosion.batch.records import Mention, Record
from xlcorrosion.batch.sites import view_of_sites
from xlcorrosion.batch.tasks import Outcome
from xlcorrosion.batch.tidying import remove_outdated
from xlcorrosion.batch.updating import Update
from xlcorrosion.model.questions import Question
from xlcorrosion.model.verdict import most_urgent
from xlcorrosion.model.wording import counted
from xlcorrosion.report import pdf
from xlcorrosion.report.plan import PLAN_FILES

_MOST_NOTED = 10


@dataclass
class Summary:
    """`problems` are failures that belong to no one asset. `plan` is what to open.

    `no_pdf` are notes on the PDF engines.
    `files` counts those that were found. `kept` are assets that were not judged, as their files could not be
    read; `unread` are listed with no readings, and `gone` says what is missed.
    """

    files: int = 0
    outcomes: list[Outcome] = field(default_factory=list)
    kept: list[Record] = field(default_factory=list)
    unread: list[Mention] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)
    slips: list[Question] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    no_pdf: list[str] = field(default_factory=list)
    plan: Path | None = None

    @property
    def succeeded(self) -> bool:
        return not self.problems and all(each.succeeded for each in self.outcomes)


def conclude(update: Update, notes: list[str], printing: pdf.Night, summary: Summary) -> None:
    state, request, assets = update.state, update.request, update.assets
    day = request.as_of
    for key, fed in assets.items():
        record = state.records[key]
        # The reports of an asset whose files are lost are all that is left of it, so they stay while true.
        if not fed.usable and day not in record.holds and not _says_the_same(record, day):
            state.records[key], failures = remove_outdated(replace(record, current=()), request.out)
            summary.problems += failures
    summary.problems += [*dict.fromkeys(update.failures), *copy_reports(assets, state, day)]
    _sum_up(update, summary)
    notes += [*summary.gone[:_MOST_NOTED], *_more(summary.gone, "are missed")]
    looked_at = (
        fed for fed in assets.values() if any(each.file.path in update.looked_at for each in fed.feeds)
    )
    if others := len(assets) - sum(1 for _ in looked_at):
        notes.append(f"Kept from earlier runs, and not looked at in this one: {counted(others, 'asset')}.")
    unwritten = sorted(failure for each in summary.outcomes for failure in each.failures)
    notes += [*unwritten[:_MOST_NOTED], *_more(unwritten, "reports failed")]

    sites = view_of_sites(assets, state)
    summary.slips, summary.unread = sites.slips, sites.unread
    entries = {
        key: entry_for(state.records[key], fed, sites.shutdowns.get(key, ()), request.out, day)
        for key, fed in assets.items()
        if not fed.stands_in
    }
    lost = [
        each.record.no_pdf for each in summary.outcomes if each.record.no_pdf and "pdf" in request.formats
    ]
    summary.no_pdf = printing.notes(lost)
    failures, no_pdf = write_plan(entries, sites, [*notes, *summary.no_pdf], state, request)
    if no_pdf and not lost:
        summary.no_pdf = printing.notes([no_pdf])
        failures = write_plan(entries, sites, [*notes, *summary.no_pdf], state, request)[0]
    state.save()
    summary.problems += [*failures, *filter(None, [state.failure])]
    best = (PLAN_FILES[ending] for ending in ("html", "pdf", "xlsx", "json"))
    summary.plan = next((request.out / name for name in best if state.plan_files.get(name)), None)


def _sum_up(update: Update, summary: Summary) -> None:
    state, assets = update.state, update.assets
    summary.outcomes = update.outcomes
    told = {key for each in update.outcomes if each.record.error for key in each.record.files}
    for file in state.inputs.values():
        retire_it = f'in the plan, marked stale, until a run with --retire "{file.name}".'
        if file.missing and file.path not in update.unreachable:
            summary.gone.append(f"{file.name} has gone. What rests on it stays {retire_it}")
        elif tags := [part.identity.tag for part in file.parts if part.dropped]:
            some = ", ".join(tags[:3]) + f" and {len(tags) - 3:,} more" * (len(tags) > 3)
            summary.gone.append(f"{file.name} no longer lists {some}. Each stays {retire_it}")
        if file.problem and not file.missing and file.path in update.looked_at - told:
            summary.problems.append(file.problem)
    summary.kept = [
        state.records[key]
        for key, fed in assets.items()
        if not fed.usable
        and any(
            each.file.problem and not each.gone and each.file.path in update.looked_at for each in fed.feeds
        )
    ]


def _more(lines: Sequence[str], what: str) -> list[str]:
    return [f"{len(lines) - _MOST_NOTED:,} more {what}."] if len(lines) > _MOST_NOTED else []


def _says_the_same(record: Record, day: date) -> bool:
    return not record.verdicts or (not record.stale and record.verdict(day) == most_urgent(record.verdicts))
