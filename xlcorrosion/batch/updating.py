"""Bringing reports up to date: read the files that have changed, then redo the assets that have."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from xlcorrosion.assets.identity import Identity
from xlcorrosion.batch.feeding import Fed, after_reading, feed, superseded
from xlcorrosion.batch.records import Part
from xlcorrosion.batch.settling import settle
from xlcorrosion.batch.sites import barred_decisions
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tasks import Outcome, Packed, Read, ReadTask, ReportTask, Request, Result, Task
from xlcorrosion.batch.tidying import remove_outdated, without_copy
from xlcorrosion.model.questions import Question
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.report.pdf import engine

if TYPE_CHECKING:
    from xlcorrosion.batch.workers import Crew

# Given the number of assets to redo, a context in which each outcome is passed to a function.
Progress = Callable[[int], AbstractContextManager[Callable[[Outcome], None]]]


@dataclass
class Update:
    """`looked_at` are the keys of the files in the paths given, there or not, and `unreachable` those in
    a folder that could not be searched, with that folder. `hire` gives the workers, if any are needed.

    Afterwards `assets` are all that the state knows, and `outcomes` are of those that could be looked at.
    """

    state: State
    request: Request
    looked_at: set[str]
    unreachable: dict[str, str]
    force: bool
    hire: Callable[[], "Crew"]
    assets: dict[str, Fed] = field(default_factory=dict)
    outcomes: list[Outcome] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    _pieces: dict[str, tuple[Packed, ...]] = field(default_factory=dict)
    _barred: dict[str, tuple[Question, ...]] = field(default_factory=dict)
    _crew: "Crew | None" = None

    def run(self, progress: Progress) -> None:
        try:
            self._read([key for key in self.looked_at if self._has_changed(key)])
            due, standing = self._sort_out()
            self.state.save()
            self._report(due, standing, progress)
        finally:
            if self._crew:
                self._crew.stop()

    def _has_changed(self, key: str) -> bool:
        file = self.state.inputs.get(key)
        if not file or file.missing or key in self.unreachable:
            return False
        if self.force or file.fingerprint is None:
            return True
        return self.request.fingerprint(self.state.locate(key), file.name) != file.fingerprint

    def _sort_out(self) -> tuple[list[Fed], list[Fed]]:
        """Reading a file that an asset needs may change what the assets are, so go on until it does not."""
        state = self.state
        while True:
            for file in superseded(state.inputs):
                without_copy(state.inputs.pop(file.path), state.out)
            self.assets = feed(state.inputs, self.unreachable)
            touched = [
                fed
                for fed in self.assets.values()
                if any(each.file.path in self.looked_at for each in fed.feeds)
            ]
            # An asset may have other files, which earlier runs were given.
            if others := {each.file.path for fed in touched for each in fed.feeds} - self.looked_at:
                for key in others:
                    state.inputs[key] = replace(
                        state.inputs[key], missing=not os.path.lexists(state.locate(key))
                    )
                self.looked_at |= others
                self._read([key for key in others if self._has_changed(key)])
                continue
            self.failures += settle(self.assets, state)
            self._barred = barred_decisions(self.assets, state)
            due: list[Fed] = []
            standing: list[Fed] = []
            for fed in touched:
                if fed.usable:
                    (standing if self._stands(fed) else due).append(fed)
            if not (unread := {each.file.path for fed in due for each in fed.usable} - self._pieces.keys()):
                return due, standing
            self._read(list(unread))

    def _fingerprint(self, fed: Fed) -> str:
        return fed.fingerprint(self.request.recipe, [each.message for each in self._barred.get(fed.key, ())])

    def _stands(self, fed: Fed) -> bool:
        request, record = self.request, self.state.records[fed.key]
        if self.force or not record.stands(self._fingerprint(fed), fed.cells, request.as_of):
            return False
        lacking = set(request.formats).difference(record.intact(request.out))
        return not lacking or (lacking == {"pdf"} and bool(record.no_pdf) and engine() is None)

    def _read(self, keys: Sequence[str]) -> None:
        inputs = self.state.inputs
        files = sorted((inputs[key] for key in keys), key=lambda each: each.name)
        tasks = [ReadTask(each.path, self.state.locate(each.path), each.name, self.request) for each in files]
        for result in self._run(tasks):
            read = _unread(result) if isinstance(result, ReadTask) else result
            assert isinstance(read, Read)
            inputs[read.key] = after_reading(inputs[read.key], read)
            self._pieces[read.key] = read.pieces

    def _report(self, due: Sequence[Fed], standing: Sequence[Fed], progress: Progress) -> None:
        state, day = self.state, self.request.as_of
        for fed in standing:
            record, failures = remove_outdated(state.records[fed.key], state.out)
            if record.confirmed != day and not (record.error or record.stale):
                record = replace(record, confirmed=day)
            state.records[fed.key] = record
            self.outcomes.append(Outcome(record, tuple(failures), redone=False))
        tasks = list(map(self._task, due))
        self._pieces.clear()
        with progress(len(tasks)) as tell:
            for outcome in self.outcomes:
                tell(outcome)
            for result in self._run(tasks):
                done = _unreported(result) if isinstance(result, ReportTask) else result
                assert isinstance(done, Outcome)
                state.add(done.record)
                self.outcomes.append(done)
                tell(done)

    def _task(self, fed: Fed) -> ReportTask:
        usable, request = fed.usable, self.request
        lead = next((at for at, each in enumerate(usable) if each is fed.lead), -1)
        pieces = tuple(self._pieces[each.file.path][each.index] for each in usable)
        return ReportTask(
            self.state.records[fed.key],
            self.state.locate(usable[lead].file.path),
            request,
            pieces,
            self._fingerprint(fed),
            fed.cells,
            lead,
            fed.lost,
            fed.feeds[-1] is not usable[-1],
            self._barred.get(fed.key, ()),
            fed.questions,
            mishap=None if all(pieces) else "no process could be started to read it",
        )

    def _run(self, tasks: Sequence[Task]) -> Iterator[Result | Task]:
        if tasks:
            self._crew = self._crew or self.hire()
            yield from self._crew.run(tasks)


def _unread(task: ReadTask) -> Read:
    """No worker could even say why the file was not read."""
    part = Part(Identity(task.path.stem), whole=True, broken=True)
    return Read(task.key, (part,), ((),), problem=f"{task.name}: {task.mishap}")


def _unreported(task: ReportTask) -> Outcome:
    """No worker could write even an error report, so the plan alone says what happened."""
    problem = f"{task.record.name}: {task.mishap}"
    failed = replace(task.record, error=Verdict(Status.ERROR, None, problem), urgent=None, fingerprint=None)
    failed = replace(failed, problems=(problem,), problem_count=1, current=())
    record, failures = remove_outdated(failed, task.request.out)
    return Outcome(record, tuple(failures))
