"""A Windows PC of our own: a Wine prefix, whose user has an accent in his name."""

import os
import select
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

USER = "João"
NEEDS = {"wine": "Debian's wine and wine64", "wineserver": "Debian's wine", "ld": "Debian's binutils"}
# Wine 8's C runtime lacks crealf, which NumPy calls, so Microsoft's from the package is preferred.
# The rest would download, open a window or wait for a debugger.
_OVERRIDES = "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe,winebrowser.exe,winedbg.exe=d"


class Failed(Exception):
    """A check did not hold."""


@dataclass(frozen=True)
class Done:
    code: int
    printed: str


class Wine:
    def __init__(self, folder: Path) -> None:
        self.drive = folder / "prefix" / "drive_c"
        self.profile = self.drive / "users" / USER
        self.echo = False  # Whether what programs print is shown as it comes.
        (folder / "home").mkdir(parents=True, exist_ok=True)
        # Little is inherited: no display, no Python settings, and not the real home, which Wine links to.
        self._environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder / "home"),
            "USER": USER,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(folder / "prefix"),
            "WINEARCH": "win64",
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": _OVERRIDES,
        }

    def start(self) -> None:
        if not self.drive.exists():
            self.run("wineboot", "--init")
            self.run("winecfg", "-v", "win10")
            self._host("wineserver", "--wait")
            self._add_process_prng()
        self._host("wineserver", "--persistent")
        self.run("wineboot")

    def stop(self) -> None:
        """End every process of this prefix, and no other."""
        self._host("wineserver", "--kill")
        self._host("wineserver", "--wait")

    def spelt(self, path: Path) -> str:
        """A path in the prefix, as Windows knows it."""
        return str(PureWindowsPath("C:/", path.relative_to(self.drive)))

    def run(
        self,
        *command: str | Path,
        code: int | None = 0,
        cwd: Path | None = None,
        minutes: int = 15,
        **more: str,
    ) -> Done:
        """Run a Windows program with `more` variables. It must exit with `code`, if one is given."""
        words = [self.spelt(each) if isinstance(each, Path) else each for each in command]
        done = self._host("wine", *words, cwd=cwd, minutes=minutes, **more)
        if code is not None and done.code != code:
            raise Failed(f"{' '.join(words)} exited with {done.code}, not {code}:\n{done.printed[-6000:]}")
        return done

    def type(self, line: str, code: int | None = 0, cwd: Path | None = None) -> Done:
        """Run a line as it would be typed at a command prompt."""
        script = self.drive / "typed.cmd"
        script.write_text(f"@{line}\n@exit /b %errorlevel%\n", encoding="cp437", newline="\r\n")
        return self.run("cmd", "/c", script, code=code, cwd=cwd)

    def _host(self, *command: str, cwd: Path | None = None, minutes: int = 15, **more: str) -> Done:
        deadline, printed = time.monotonic() + 60 * minutes, b""
        with subprocess.Popen(
            command,
            cwd=cwd or (self.drive if self.drive.exists() else None),
            env=self._environment | more,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            assert process.stdout is not None
            # Wine's services outlive the command and hold the pipe open, so its end is never waited for.
            while time.monotonic() < deadline:
                code = process.poll()
                if select.select([process.stdout], [], [], 0.1)[0]:
                    printed += (piece := os.read(process.stdout.fileno(), 65536))
                    if piece:
                        if self.echo:
                            print(piece.decode("cp1252", "replace"), end="", flush=True)
                        continue
                    time.sleep(0.02)
                if code is not None:
                    return Done(code, _decoded(printed))
            process.kill()
        raise Failed(f"{' '.join(command)} did not end in {minutes} minutes:\n{_decoded(printed)[-6000:]}")

    def _add_process_prng(self) -> None:
        """Wheels built with Rust import ProcessPrng, which Wine 8 lacks. RtlGenRandom does the same."""
        library = self.drive / "windows" / "system32" / "bcryptprimitives.dll"
        if not library.exists():
            exports = self.drive / "exports.def"
            exports.write_text(
                f"LIBRARY {library.name}\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n",
                encoding="ascii",
            )
            done = self._host("ld", "-m", "i386pep", "--shared", "-e", "0", "-o", str(library), str(exports))
            if done.code:
                raise Failed(f"ld could not write {library.name}:\n{done.printed}")


def missing() -> list[str]:
    return [f"{name} ({source}) is not on PATH" for name, source in NEEDS.items() if not shutil.which(name)]


def _decoded(printed: bytes) -> str:
    """Python prints in UTF-8 or in the code page, as it was started. One log can hold both."""
    lines = []
    for line in printed.splitlines():
        try:
            lines.append(line.decode())
        except UnicodeDecodeError:
            lines.append(line.decode("cp1252", "replace"))
    return "\n".join(lines)
