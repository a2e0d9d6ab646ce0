"""Drives one headless LibreOffice. Run by a Python that has `uno`: calc_driver.py JOB.json ANSWER.json."""

import json
import os
import runpy
import signal
import subprocess
import sys
import time
import uuid
from itertools import chain
from pathlib import Path

ERRORS = {503: "#NUM!", 519: "#VALUE!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}
SKIPPED = Path(__file__).parents[2] / "xlcorrosion" / "hosts" / "libreoffice" / "skipped.py"
SPARE_COLUMN = 200


def options(**values):
    import uno

    return tuple(
        uno.createUnoStruct("com.sun.star.beans.PropertyValue", k, 0, v, 0) for k, v in values.items()
    )


def connect(pipe, office):
    import uno

    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except Exception:
            if office.poll() is not None:
                break
            time.sleep(0.1)
    raise SystemExit("LibreOffice did not start")


def values(area):
    """Rows of cells, with an error as its name in a dictionary."""
    rows = [list(row) for row in area.getDataArray()]
    for i, row in enumerate(rows):
        for j in (j for j, cell in enumerate(row) if cell is None):
            code = area.getCellByPosition(j, i).getError()
            row[j] = {"error": ERRORS.get(code, f"Err:{code}")}
    return rows


def used(sheet):
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    return sheet.getCellRangeByPosition(0, 0, cursor.RangeAddress.EndColumn, cursor.RangeAddress.EndRow)


def read(book):
    return {sheet.Name: values(used(sheet)) for sheet in book.Sheets}


def evaluate(sheet, expressions):
    """One value for each expression. All are entered at once, since each entry costs a recalculation."""
    spare = sheet.getCellRangeByPosition(SPARE_COLUMN, 0, SPARE_COLUMN, len(expressions) - 1)
    spare.setFormulaArray([[f"={text}"] for text in expressions])
    found = {text: row[0] for text, row in zip(expressions, values(spare), strict=True)}
    spare.setFormulaArray([[""]] * len(expressions))
    return found


def arguments(sheet, texts):
    """Each argument's cells as Calc's own functions see them, with no help from ours."""
    cells = {text: f'IF(ISBLANK({text});"";{text})' for text in texts}
    sizes = {text: [f"IFERROR({side}({text});1)" for side in ("ROWS", "COLUMNS")] for text in texts}
    known = evaluate(sheet, ["0", *cells.values(), *(side for size in sizes.values() for side in size)])
    found = {"": None}
    for text in texts:
        height, width = (int(known[side]) for side in sizes[text])
        found[text] = [[known[cells[text]]]]
        if height * width > 1:
            spare = sheet.getCellRangeByPosition(SPARE_COLUMN, 0, SPARE_COLUMN + width - 1, height - 1)
            spare.setArrayFormula(f"={cells[text]}")
            found[text] = values(spare)
            spare.setArrayFormula("")
    return found


def our_calls(book, names):
    """Each different call of our functions in a cell that shows something: its arguments and first result."""
    calls = runpy.run_path(str(SKIPPED))["calls"]
    found = []
    for sheet in book.Sheets:
        sheet.unprotect("")
        area = used(sheet)
        pairs = zip(chain(*area.getFormulaArray()), chain(*area.getDataArray()), strict=True)
        formulas = {text for text, value in pairs if text.startswith(("=", "{=")) and value not in ("", text)}
        written = {
            f"{name}({';'.join(call)})": (name, call)
            for text in formulas
            for name in names
            if name in text
            for call in calls(name, text)
        }
        if written:
            given = arguments(sheet, {text for _, call in written.values() for text in call if text})
            for text, result in evaluate(sheet, list(written)).items():
                name, call = written[text]
                cells = [given[each] for each in call] if call != [""] else []
                found.append({"written": text, "name": name, "arguments": cells, "result": result})
    return found


def run(desktop, task, session):
    book = desktop.loadComponentFromURL(Path(task["file"]).as_uri(), "_blank", 0, options(Hidden=True))
    seen = {}
    if task.get("end server"):
        for server in servers(session):
            os.kill(server, 9)
    book.calculateAll()
    seen["calculated"] = read(book)
    if "names" in task:
        seen["calls"] = our_calls(book, task["names"])
    if "edits" in task:
        for sheet, cell, value in task["edits"]:
            book.Sheets[sheet].getCellRangeByName(cell).setValue(value)
        seen["edited"] = read(book)
        book.calculateAll()
        seen["calculated again"] = read(book)
    if "save" in task:
        book.storeToURL(Path(task["save"]).as_uri(), options(FilterName="Calc MS Excel 2007 XML"))
    book.close(True)
    return seen


def servers(session):
    """The ids of our servers among the processes that this LibreOffice started."""
    found = []
    for entry in Path("/proc").glob("[0-9]*"):
        try:
            if (
                os.getsid(int(entry.name)) == session
                and b"libreoffice.server" in (entry / "cmdline").read_bytes()
            ):
                found.append(int(entry.name))
        except OSError:
            pass
    return found


def main():
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    job = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    pipe, profile = f"xlcorrosion_{uuid.uuid4().hex}", Path(job["profile"])
    flags = ["--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    office = subprocess.Popen(
        [job["soffice"], f"-env:UserInstallation={profile.as_uri()}", *flags], start_new_session=True
    )
    try:
        desktop = connect(pipe, office)
        answer = {"books": {name: run(desktop, task, office.pid) for name, task in job["books"].items()}}
        answer["servers"] = servers(office.pid)
        answer["while running"] = subprocess.run(job["meanwhile"], capture_output=True, text=True).stderr
        desktop.terminate()
        office.wait(60)
        for _ in range(100):
            if not servers(office.pid):
                break
            time.sleep(0.1)
        answer["servers left"] = servers(office.pid)
    finally:
        if office.poll() is None:
            os.killpg(office.pid, 9)
    Path(sys.argv[2]).write_text(json.dumps(answer), encoding="utf-8")


if __name__ == "__main__":
    main()
