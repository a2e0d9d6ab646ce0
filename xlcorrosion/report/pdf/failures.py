"""Which engines have failed tonight. It is kept as files in a folder, so that every worker knows.

An engine is out for the night if it fails on the first page that it is given. Once it has printed, the
fault may be a page's, so it is out only when it has failed on two.
"""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from xlcorrosion.report.pdf.engines import NAMES


@dataclass(frozen=True)
class Failures:
    """A `page` is any short name that is the same for the same page. With no folder, nothing is kept."""

    folder: Path | None

    @contextmanager
    def turn(self, engine: str, page: str) -> Iterator[None]:
        """Hold this while printing. Until an engine has printed, one process at a time may try it."""
        with ExitStack() as held:
            # A full or tidied temporary folder must not cost the PDF.
            with suppress(OSError):
                if self.folder:
                    if not self._files(f"{engine}.printed"):
                        held.enter_context(FileLock(self.folder / f"{engine}.lock"))
                    mark = self.folder / f"{engine}.{page}.{os.getpid()}.printing"
                    held.enter_context(self._lock(mark))
                    mark.touch()
                    held.callback(self._remove, mark)
            yield

    def printed(self, engine: str) -> None:
        if not self.has_printed(engine):
            self._write(f"{engine}.printed", "")

    def has_printed(self, engine: str) -> bool:
        return bool(self._files(f"{engine}.printed"))

    def failed(self, engine: str, page: str, cause: str) -> None:
        self._write(f"{engine}.{page}.failed", cause)

    def bar(self, engine: str, page: str = "") -> str | None:
        """Why the engine is not to be tried on this page, or with no page why it is out for the night."""
        self._find_crashes()
        failures = self._files(f"{engine}.*.failed")
        if len(failures) < 1 + self.has_printed(engine):
            failures = [each for each in failures if each.name.split(".")[1] == page]
        return failures[0].read_text(encoding="utf-8") if failures else None

    def take_crash(self) -> bool:
        """True once for each process that ended while it was printing."""
        self._find_crashes()
        return any(map(self._remove, self._files("*.crashed")))

    def _find_crashes(self) -> None:
        """The system frees a lock when its process ends, so a mark whose lock is free was left by a crash."""
        for mark in self._files("*.printing"):
            engine, page, process, _ = mark.name.split(".")
            if process != str(os.getpid()):
                with suppress(Timeout, OSError), self._lock(mark).acquire(timeout=0):
                    mark.rename(mark.with_suffix(".crashed"))
                    self.failed(engine, page, f"{NAMES[engine]} crashed or ran out of time.")

    def _files(self, pattern: str) -> list[Path]:
        return sorted(self.folder.glob(pattern)) if self.folder else []

    def _write(self, name: str, text: str) -> None:
        if self.folder:
            with suppress(OSError):
                partial = self.folder / f"{os.getpid()}.partial"
                partial.write_text(text, encoding="utf-8", errors="replace")
                partial.replace(self.folder / name)

    @staticmethod
    def _lock(mark: Path) -> FileLock:
        return FileLock(mark.with_name(f"{mark.name.split('.')[2]}.lock"))

    @staticmethod
    def _remove(path: Path) -> bool:
        with suppress(OSError):
            path.unlink()
            return True
        return False
