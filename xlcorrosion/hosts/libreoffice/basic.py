"""The Basic module that gives Calc one function for each declaration."""

import sys
from pathlib import Path

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Formula

MODULE = "XlcorrosionFunctions"


def source(python: str | None = None) -> str:
    """The module's text. `python` is the interpreter's file URL, in which no character needs quoting."""
    shared = Path(__file__).with_name("shared.bas").read_text(encoding="utf-8")
    shared = shared.replace("@PYTHON@", python or Path(sys.executable).as_uri())
    return "\n".join([shared, *map(_wrapper, registry().values())])


def _wrapper(formula: Formula) -> str:
    # The prefix keeps clear of Basic's reserved words. Basic would drop a surplus argument unseen.
    names = [*(f"p_{argument.name}" for argument in formula.arguments), "surplus"]
    parameters = ", ".join(f"Optional {name}" for name in names)
    lines = [
        f"' {formula.help}",
        f"Function {formula.name}({parameters})",
        f"    Dim kept({len(names) - 1})",
        "    On Error GoTo Broken",
        *(f"    If Not IsMissing({name}) Then XlcKeep kept, {i}, {name}" for i, name in enumerate(names)),
        f'    {formula.name} = XlcCall("{formula.name}", kept)',
        "    Exit Function",
        "Broken:",
        f'    {formula.name} = XlcBroken("{formula.name}", Error$)',
        "End Function\n",
    ]
    return "\n".join(lines)
