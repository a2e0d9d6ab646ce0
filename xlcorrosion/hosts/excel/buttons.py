"""What the ribbon's buttons ask of the Python that calculates Excel's formulas."""

import os
import re
import sys
import tempfile
import webbrowser
from pathlib import Path
from urllib.parse import unquote

from xlcorrosion.hosts.excel import jobs
from xlcorrosion.hosts.excel.help import help_page
from xlcorrosion.hosts.excel.jobs import Answer, Job

_WORKBOOK = re.compile(r"\.(?:xl\w+|csv|ods|txt)$", re.IGNORECASE)
_running: list[Job] = []


def ask(request: str, *details: str) -> str:
    """Answer the add-in at once, whatever work is going on.

    `scratch` NAME gives a temporary path for a workbook. `start` ACTION FILE DETAIL FOLDER begins a button's
    work, and `poll` asks after it; both give the three parts of an `Answer`, with line feeds between.
    """
    if request == "scratch":
        name = re.sub(r'[\\/:*?"<>|]', "_", unquote(details[0]))
        return str(_scratch(name if _WORKBOOK.search(name) else f"{name}.xlsx"))
    if request == "start":
        while _running:  # The add-in has lost track of it.
            _running.pop().stop()
        if isinstance(started := _start(*details), Answer):
            return "\n".join(started)
        _running.append(started)
    if not _running:
        return "\n".join(Answer("say", message="Python was restarted before it had finished. Try again."))
    answer = _running[0].answer(wait=False)
    if answer.verb != "wait":
        _running.clear()
    return "\n".join(answer)


def press(action: str, file: str, kind: str) -> str:
    """`report`, `new` or `help` for an add-in built by 0.1.0, which waits. Returns what to tell the user."""
    if "://" in file:
        return (
            "This add-in is too old for a file in OneDrive or SharePoint. "
            "Close Excel and run: xlcorrosion addin install"
        )
    started = _start(action, file, kind, "")
    answer = started if isinstance(started, Answer) else started.answer(wait=True)
    try:
        if answer.verb == "show":
            show(Path(answer.path))
    except OSError as error:
        return f"That could not be done: {error}"
    return answer.message


def show(path: Path) -> None:
    """Open a file in the user's usual program for it."""
    if sys.platform == "win32":
        os.startfile(path)
    else:
        webbrowser.open(path.as_uri())


def _start(action: str, file: str, detail: str, folder: str) -> Job | Answer:
    try:
        if action == "report":
            if not Path(file).is_absolute():
                return Answer(
                    "say", message="Save this workbook first: the report is made from the saved file."
                )
            return jobs.report(Path(file))
        if action == "new":
            return jobs.new(detail, Path(file).absolute())
        if action == "survey":
            if "://" in folder:
                message = "That folder has only a web address. Choose its synchronised copy on this PC."
                return Answer("say", message=message)
            return jobs.survey(Path(folder).absolute(), detail, Path(file).absolute())
        page = _scratch("help.html")
        page.write_text(help_page(), encoding="utf-8")
        return Answer("show", str(page))
    except OSError as error:
        return Answer("say", message=f"That could not be done: {error}")


def _scratch(name: str) -> Path:
    return Path(tempfile.mkdtemp(prefix="xlcorrosion-")) / name
