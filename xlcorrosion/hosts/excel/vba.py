"""The add-in's VBA: the fixed part in runtime.bas, then a wrapper and wizard help for each declaration."""

import re
from pathlib import Path

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import CATEGORY, Formula
from xlcorrosion.formulas.frame.vba import vba_name

MODULE = "xlcorrosion_udfs"

THIS_WORKBOOK = """\
Option Explicit

Private WithEvents XlcExcel As Application

Private Sub Workbook_Open()
    Set XlcExcel = Application
    XlcRegister
End Sub

Private Sub XlcExcel_WorkbookActivate(ByVal Wb As Workbook)
    XlcRegister
End Sub
""".replace("\n", "\r\n")


def module_source() -> str:
    """The whole module. It is ASCII, so it reads the same in every Windows code page."""
    formulas = registry().values()
    lines = Path(__file__).with_name("runtime.bas").read_text(encoding="ascii").splitlines()
    lines += ["", "Private Function XlcCategory() As String", f"    XlcCategory = {literal(CATEGORY)}"]
    lines += ["End Function", "", "Private Sub XlcDescribeAll()"]
    lines += [line for formula in formulas for line in _description(formula)]
    lines += ["End Sub"]
    lines += [line for formula in formulas for line in _wrapper(formula)]
    return "\r\n".join([*lines, ""])


def literal(text: str) -> str:
    """A VBA expression for the text.

    >>> print(literal('"β" ≤ 3'))
    \"\"\"\" & ChrW(946) & \"\"\" " & ChrW(8804) & " 3"
    """
    pieces = []
    for plain, other in re.findall(r"([ -~]+)|([^ -~])", text):
        if plain:
            pieces.append('"' + plain.replace('"', '""') + '"')
        else:
            units = memoryview(other.encode("utf-16")[2:]).cast("H")
            pieces += [f"ChrW({unit})" for unit in units]
    return " & ".join(pieces) or '""'


def _wrapper(formula: Formula) -> list[str]:
    names = [vba_name(argument.name) for argument in formula.arguments]
    declared = [
        "Optional " * argument.optional + name
        for argument, name in zip(formula.arguments, names, strict=True)
    ]
    return [
        "",
        f"Public Function {formula.name}({', '.join(declared)})",
        *["    Application.Volatile"] * formula.volatile,
        f'    {formula.name} = XlcCall("{formula.name}", Array({", ".join(names)}))',
        "End Function",
    ]


def _description(formula: Formula) -> list[str]:
    """One help to a line, since a line of VBA holds 1,023 characters."""
    start = f'    XlcDescribe "{formula.name}", {literal(formula.help)}, Array('
    helps = ",".join(f" _\n        {literal(argument.help)}" for argument in formula.arguments)
    return f"{start}{helps})".splitlines()
