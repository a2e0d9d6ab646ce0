"""Running tasks in other processes, so that a crash or a hang costs one file or asset.

A process pool that loses a worker fails every task in flight. So each worker has an executor to itself and
is given one task at a time: the task that fails is the one to blame, and the others never notice.
"""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from typing import Any

from xlcorrosion.batch.tasks import ReadTask, Result, Task

_MOST_JOBS = 8
# A worker is then replaced, so that whatever its libraries hoard is given back.
_TASKS_PER_WORKER = 500
# For starting a worker, and for reporting a mishap, however short the time limit.
_GRACE_SECONDS = 300.0
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_JOBS)


def do_task(task: Task) -> Result:
    from xlcorrosion.batch.intake import read_file
    from xlcorrosion.batch.job import run_job

    return read_file(task) if isinstance(task, ReadTask) else run_job(task)


class Crew:
    """Workers that start when first needed, and serve one list of tasks after another until stopped.

    `excused` says whether a worker's death was another's fault, so that its task is simply tried again.
    `meanwhile` is called once, while the first workers start.
    """

    def __init__(
        self,
        jobs: int | None,
        time_limit: float,
        excused: Callable[[], bool],
        meanwhile: Callable[[], object] | None,
    ) -> None:
        self._meanwhile = meanwhile
        self._workers = [_Worker(time_limit, excused) for _ in range(jobs or default_jobs())]

    def run(self, tasks: Sequence[Task]) -> Iterator[Result | Task]:
        """Each task's result as it finishes; or the task itself, where not even its mishap was reported."""
        waiting = deque(tasks)
        finished: list[Result | Task] = []
        while True:
            for worker in self._workers:
                if waiting and not worker.task:
                    worker.take(waiting.popleft())
            if self._meanwhile:
                self._meanwhile()
                self._meanwhile = None
            yield from finished
            if not (busy := [worker for worker in self._workers if worker.task]):
                return
            # Short waits, since on Windows Ctrl+C does not interrupt one.
            wait([worker.future for worker in busy], 0.25, FIRST_COMPLETED)
            finished = [result for worker in busy if (result := worker.poll())]

    def stop(self) -> None:
        for worker in self._workers:
            worker.stop()


class _Worker:
    def __init__(self, time_limit: float, excused: Callable[[], bool]) -> None:
        self.task: Task | None = None
        self.future: Future[Any] = Future()
        self._time_limit, self._excused = time_limit, excused
        self._executor: ProcessPoolExecutor | None = None
        self._processes: set[multiprocessing.process.BaseProcess] = set()
        self._deadline, self._taken = 0.0, 0

    def take(self, task: Task) -> None:
        self.task = task
        if self._executor and self._taken < _TASKS_PER_WORKER:
            try:
                self.future = self._executor.submit(do_task, task)
            except BrokenExecutor:
                pass  # It died while idle, which is no fault of this file.
            else:
                self._taken += 1
                self._deadline = time.monotonic() + (_GRACE_SECONDS if task.mishap else self._time_limit)
                return
        self._start()

    def poll(self) -> Result | Task | None:
        """The result, once there is one."""
        assert self.task
        task = self.task
        if not self.future.done():
            if time.monotonic() < self._deadline:
                return None
            mishap = f"it was stopped at the time limit of {self._time_limit:g} seconds; see --time-limit"
        elif isinstance(error := self.future.exception(), BrokenExecutor):
            mishap = "the process that was assessing it crashed or was ended, perhaps for lack of memory"
        elif error:
            mishap = f"xlcorrosion failed unexpectedly ({type(error).__name__}: {error})"
        elif isinstance(outcome := self.future.result(), Result):
            self.task = None
            return outcome
        else:
            self.take(task)  # The process has started, so now the file's time begins.
            return None
        self.stop()
        if self._excused():
            self.take(task)
            return None
        if task.mishap:
            self.task = None
            return task
        self.take(replace(task, mishap=mishap))
        return None

    def stop(self) -> None:
        """A worker holds nothing that needs saving, and a kill is quicker than unloading its libraries."""
        for process in self._processes:
            process.kill()
        if self._executor:
            self._executor.shutdown(cancel_futures=True)
        self._executor, self._processes = None, set()

    def _start(self) -> None:
        self.stop()
        others = set(multiprocessing.active_children())
        try:
            with _one_thread_each():
                self._executor = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)
                self.future = self._executor.submit(_load)
        except OSError as error:
            self.future = Future()
            self.future.set_exception(error)
        self._processes = set(multiprocessing.active_children()) - others
        self._deadline, self._taken = time.monotonic() + _GRACE_SECONDS, 0


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """A process started meanwhile inherits these, before it can load NumPy."""
    before = {name: os.environ[name] for name in _THREADS if name in os.environ}
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    try:
        yield
    finally:
        for name in _THREADS:
            del os.environ[name]
        os.environ.update(before)


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and end when it does, however it ends."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _load() -> None:
    """Libraries stay loaded, so the garbage collector need never look through them."""
    gc.disable()
    import_module("xlcorrosion.batch.intake")
    import_module("xlcorrosion.batch.job")
    import_module("xlcorrosion.studies.catalogue").studies()
    gc.freeze()
    gc.enable()
