"""What the ribbon's buttons do. This runs in the Python that calculates Excel's formulas."""

import os
import subprocess
import sys
import tempfile
import webbrowser
from pathlib import Path

from xlcorrosion.hosts.excel.help import help_page

# Given its arguments outright, Click does not expand %NAME%, ~ or [1] in them, as it otherwise does on
# Windows. No shell is involved either, so a file's name arrives as it is.
_COMMAND = "import sys; from xlcorrosion.cli import app; app(sys.argv[1:], prog_name='xlcorrosion')"
_MOST_SECONDS = 600
_LONGEST_MESSAGE = 1000  # MsgBox shows about 1,024 characters.


def press(action: str, file: str, kind: str) -> str:
    """Carry out `report`, `new` or `help`. Returns what to tell the user, or nothing if all went well."""
    if "://" in file:
        return (
            "Excel knows this file only by its OneDrive or SharePoint web address, which xlcorrosion cannot "
            "use. Save it in a folder that is not synchronised, on this PC or a file share, and try again."
        )
    try:
        if action == "report":
            return _report(Path(file))
        if action == "new":
            return _run("new", kind, str(Path(file).absolute()))
        page = Path(tempfile.mkdtemp(prefix="xlcorrosion-")) / "help.html"
        page.write_text(help_page(), encoding="utf-8")
        show(page)
    except subprocess.TimeoutExpired:
        return f"Stopped after {_MOST_SECONDS // 60} minutes. Run xlcorrosion from a command prompt instead."
    except OSError as error:
        return f"That could not be done: {error}"
    return ""


def show(path: Path) -> None:
    """Open a file in the user's usual program for it."""
    if sys.platform == "win32":
        os.startfile(path)
    else:
        webbrowser.open(path.as_uri())


def _report(workbook: Path) -> str:
    if not workbook.is_absolute():
        return "Save this workbook first: the report is made from the saved file."
    # A folder of its own, so that one workbook's report never disturbs a site's reports.
    out = workbook.with_name(f"{workbook.name} report")
    if problem := _run("report", str(workbook), "--out", str(out), "--format", "pdf,html"):
        return problem
    for ending in ("pdf", "html"):
        if (report := out / "assets" / f"{workbook.stem}.{ending}").is_file():
            show(report)
            return ""
    return f"The report is in {out}."


def _run(*arguments: str) -> str:
    """Run `xlcorrosion` in a process of its own. Returns what it printed if it failed."""
    done = subprocess.run(
        [sys.executable, "-P", "-c", _COMMAND, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        encoding="utf-8",
        errors="replace",
        timeout=_MOST_SECONDS,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    if done.returncode == 0:
        return ""
    message = done.stdout.strip() or f"xlcorrosion stopped with exit code {done.returncode}."
    return message if len(message) <= _LONGEST_MESSAGE else f"{message[:_LONGEST_MESSAGE]}..."
