"""Run by the installed Windows Python: do what the installed add-in's VBA does, and write down the answers.

python as_excel.py ANSWERS.json SITE WORKBOOK
"""

import json
import sys
import time
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Formula

_NOT_AVAILABLE = -2146826246  # How COM passes #N/A.


def flat(result: Any) -> list[Any]:
    if isinstance(result, list | tuple):
        return [cell for part in result for cell in flat(part)]
    return [result.isoformat()[:19] if isinstance(result, datetime) else result]


def calls(formula: Formula) -> dict[str, list[Any]]:
    """The example; the same with its table of items, which has text and dates; and a refusal."""
    example = [formula.example.arguments.get(each.name, ...) for each in formula.arguments]
    found = {formula.name: example}
    if formula.items:
        found[f"{formula.name}, every item"] = [
            ... if each.name == "item" else value
            for each, value in zip(formula.arguments, example, strict=True)
        ]
    if example:
        found[f"{formula.name}, refused"] = [float(_NOT_AVAILABLE), *example[1:]]
    return found


def answers(calculate: Callable[..., Any]) -> dict[str, list[Any]]:
    return {
        label: flat(calculate(name, *cells))
        for name, formula in registry().items()
        for label, cells in calls(formula).items()
    }


def main(out: str, site: str, workbook: str) -> None:
    from xlcorrosion.hosts.excel import installation, package
    from xlcorrosion.hosts.excel.client import Server

    addin = installation.location()
    assert addin is not None
    server = Server(package.read_settings(addin), package.read_source(addin))

    def press(*request: str) -> list[str]:
        answer = server.ask("start", *request)
        while answer.startswith("wait\n"):
            server.calculate("XLC_VERSION")  # Formulas go on meanwhile.
            time.sleep(0.5)
            answer = server.ask("poll")
        return answer.split("\n", 2)

    folder = Path(workbook).parent
    found = {
        "launch": server.launch,
        "functions": answers(server.calculate),
        "buttons": {
            "report": press("report", workbook, "", ""),
            "new": press("new", str(folder / "Труба.xlsx"), "gallery", ""),
            "survey": press("survey", str(folder / "Folha de campo.xlsx"), "2100-01-01", site),
            "help": press("help", "", "", ""),
        },
    }
    Path(out).write_text(json.dumps(found), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
