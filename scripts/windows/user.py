"""What a user does with the Windows package, in order. Each step returns what it saw, or raises `Failed`."""

import json
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import Any
from xml.etree import ElementTree

from pypdf import PdfReader

from windows import as_excel
from windows.comparing import compare
from windows.wine import Failed, Wine
from xlcorrosion.desktop.installing import ENTRIES, KEY
from xlcorrosion.formulas import registry
from xlcorrosion.resources import WORKBOOKS

_AS_OF = "2026-01-15"
_OUTSIDE_CODE_PAGE = "Труба 管"


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Failed(otherwise)


class User:
    def __init__(self, wine: Wine, package: Path, scratch: Path) -> None:
        self.wine, self.package, self.scratch = wine, package, scratch
        self.unzipped = wine.profile / "Downloads" / "inspeção & cia (1)"
        self.home = wine.profile / "AppData" / "Local" / "Programs" / "xlcorrosion"
        self.python = self.home / "python.exe"
        self.microsoft = wine.profile / "AppData" / "Roaming" / "Microsoft"
        self.addin = self.microsoft / "Excel" / "XLSTART" / "xlcorrosion.xlam"
        self.work = wine.profile / "Documents" / "Inspeção 2026"
        self.small = self.work / "um só"
        self.tasks = wine.drive / "windows" / "system32" / "tasks"

    @property
    def steps(self) -> list[Callable[[], str]]:
        return [
            self.install,
            self.report_on_the_examples,
            self.calculate_as_excel,
            self.use_the_command_prompt,
            self.schedule_the_night,
            self.damage_the_dll,
            self.upgrade,
            self.uninstall,
        ]

    def install(self) -> str:
        for folder in (self.unzipped, self.work):
            shutil.rmtree(folder, ignore_errors=True)
        with zipfile.ZipFile(self.package) as archive:
            archive.extractall(self.unzipped)
        self.small.mkdir(parents=True)
        smallest = min((WORKBOOKS / "examples").glob("[!~.]*.xlsx"), key=lambda path: path.stat().st_size)
        shutil.copy(smallest, self.small / f"{_OUTSIDE_CODE_PAGE}.xlsx")
        printed = self._install()
        self.unzipped.rename(self.scratch / "unzipped")  # The installation must not lean on it.
        require(len(self._shortcuts()) == len(ENTRIES) + 1, f"The shortcuts are {self._shortcuts()}")
        return "\n".join(line for line in printed.splitlines() if line.startswith("ok"))

    def calculate_as_excel(self) -> str:
        script, out = self.work / "as_excel.py", self.work / "answers.json"
        shutil.copy(as_excel.__file__, script)
        workbook = shutil.copy(next(self.small.glob("*.xlsx")), self.work)
        self.wine.run(self.python, script, out, self.work / "site", Path(workbook))
        found = json.loads(out.read_text(encoding="utf-8"))
        linux = as_excel.answers(
            lambda name, *cells: registry()[name](*(None if cell is ... else cell for cell in cells))
        )
        agreement = self._same(found["functions"], linux)
        for button, (_, path, message) in found["buttons"].items():
            require(path and not message and self._local(path).is_file(), f"{button} gave {path} {message}")
        self._pages(self._local(found["buttons"]["report"][1]))
        return (
            f"{found['launch']}\n{len(registry())} functions in {len(linux)} calls: {agreement}\n"
            f"Buttons: {', '.join(found['buttons'])}"
        )

    def report_on_the_examples(self) -> str:
        self.wine.type("xlcorrosion new examples site", cwd=self.work)
        report = ("report", "site", "--as-of", _AS_OF, "--jobs", "2")
        self.wine.type(f"xlcorrosion {' '.join(report)}", cwd=self.work)
        linux = self.scratch / "linux"
        command = [sys.executable, "-m", "xlcorrosion", *report, "--format", "json", "--out", str(linux)]
        done = subprocess.run(command, cwd=self.work, capture_output=True, text=True, timeout=900)
        require(done.returncode == 0, f"On Linux, the report failed:\n{done.stdout}{done.stderr}")
        reports = self.work / "reports"
        results = self._results(reports)
        require(results, "No results were written.")
        pages = sum(self._pages(reports / "assets" / f"{name}.pdf") for name in results)
        pages += self._pages(reports / "plan.pdf")
        agreement = self._same(results, self._results(linux))
        return f"{len(results)} assets and the plan, in {pages} pages of PDF: {agreement}"

    def use_the_command_prompt(self) -> str:
        self.wine.type('xlcorrosion report "um só" --format html --out silent >NUL', cwd=self.work)
        require((self.work / "silent" / "index.html").is_file(), "With >NUL, no plan was written.")
        printed = self.wine.type('xlcorrosion report "um só\\" --format json', code=2, cwd=self.work).printed
        require("backslash" in printed, f"A backslash before a quote is not explained:\n{printed}")
        self._desktop("report", self.small)
        require((self.small / "reports" / "index.html").is_file(), "The Start menu's report wrote no plan.")
        return "Output to NUL, a name outside the code page, a backslash before a quote, Report on a folder"

    def schedule_the_night(self) -> str:
        shutil.rmtree(self.small / "reports")
        self._desktop("schedule", self.small)
        (task,) = self._tasks()
        # Wine never starts a task, and keeps only its settings. So its action is run from here.
        ask = "from xlcorrosion.desktop import nights; print(nights.definition().partition('?>')[2])"
        action = ElementTree.fromstring(self.wine.run(self.python, "-c", ask).printed)
        program, arguments = (action.findtext(f".//{{*}}{name}", "") for name in ("Command", "Arguments"))
        self.wine.run(program.strip('"'), *arguments.split())
        self._pages(self.small / "reports" / "plan.pdf")
        log = (self.home.parent.parent / "xlcorrosion" / "nightly.log").read_text(encoding="utf-8")
        require(_OUTSIDE_CODE_PAGE in log, f"The night's log does not name the file:\n{log}")
        return f"{task.name}: {program} {arguments}"

    def damage_the_dll(self) -> str:
        (dll,) = self.home.glob("xlwings64-*.dll")
        dll.write_bytes(dll.read_bytes()[:1000])  # It still starts as a DLL does, so only loading it tells.
        printed = self.wine.type("xlcorrosion doctor", code=1).printed
        require(re.search(r"broken +Excel's formulas.*\n.*double-click Install", printed), printed)
        return "doctor calls it broken, and says to install again"

    def upgrade(self) -> str:
        (self.scratch / "unzipped").rename(self.unzipped)
        stale = self.home / "Lib" / "site-packages" / "xlcorrosion" / "formulas" / "withdrawn.py"
        stale.touch()
        # Install, from a Python of the installation that is still running.
        running = "import subprocess, sys; sys.exit(subprocess.call('cmd /c Install.cmd --quiet'))"
        printed = self.wine.run(self.python, "-c", running, cwd=self.unzipped, code=1).printed
        require("is in use" in printed and stale.exists(), f"A running copy was not left alone:\n{printed}")
        self._install()
        require(not stale.exists(), "A file of the old version was left.")
        require(self._registry("Environment").count("xlcorrosion") == 1, "PATH should name it once.")
        require(self._tasks(), "The nightly task was lost.")
        return "Refused while in use; then the damage and the old files were gone, and the task was kept"

    def uninstall(self) -> str:
        require("Uninstall.cmd" in self._registry(KEY), "Settings > Apps does not list it.")
        self.wine.run("cmd", "/c", self.home / "Uninstall.cmd", "--quiet")
        # Wine holds Uninstall.cmd open as it runs, so the folder itself stays, empty.
        left: list[object] = [*self.home.parent.glob("*xlcorrosion*/*"), *self._shortcuts(), *self._tasks()]
        left += [key for key in (KEY, "Environment") if "xlcorrosion" in self._registry(key)]
        require(not left and not self.addin.exists(), f"It left {left or self.addin}")
        require((self.small / "reports" / "index.html").is_file(), "It removed a report.")
        return "The program, add-in, shortcuts, task and registry entries are gone; the reports stay"

    def _install(self) -> str:
        # Another Python's settings, as on a PC that has one.
        other = {"PYTHONHOME": "C:\\Python27", "PYTHONPATH": "C:\\Python27\\Lib"}
        done = self.wine.run(
            "cmd", "/c", "Install.cmd", "--quiet", code=0, cwd=self.unzipped, minutes=15, **other
        )
        require(re.search(r"ok +Excel's formulas", done.printed) and self.addin.is_file(), done.printed)
        return done.printed

    def _desktop(self, action: str, folder: Path) -> None:
        self.wine.run(self.python, "-m", "xlcorrosion.desktop", action, folder, "--quiet")

    def _shortcuts(self) -> list[Path]:
        return [path for path in self.microsoft.rglob("*.lnk") if "xlcorrosion" in str(path.parts[-2:])]

    def _tasks(self) -> list[Path]:
        return list(self.tasks.glob("xlcorrosion*"))

    def _registry(self, key: str) -> str:
        done = self.wine.run("reg", "query", f"HKCU\\{key}", code=None)
        return "" if done.code else done.printed

    def _local(self, path: str) -> Path:
        return self.wine.drive.joinpath(*PureWindowsPath(path).parts[1:])

    @staticmethod
    def _results(reports: Path) -> dict[str, Any]:
        assets = reports / "assets"
        return {
            str(path.relative_to(assets).with_suffix("")): json.loads(path.read_text(encoding="utf-8"))
            for path in assets.rglob("*.json")
        }

    @staticmethod
    def _pages(pdf: Path) -> int:
        require(pdf.suffix == ".pdf" and pdf.is_file(), f"There is no PDF: {pdf}")
        pages = PdfReader(pdf).pages
        require(len(pages[0].extract_text().split()) > 10, f"{pdf} has no text on its first page.")
        return len(pages)

    @staticmethod
    def _same(windows: Any, linux: Any) -> str:
        differences, summary = compare(windows, linux)
        require(not differences, "\n".join([f"{len(differences)} differences:", *differences[:40]]))
        return summary
