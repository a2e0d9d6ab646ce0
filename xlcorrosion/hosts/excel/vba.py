"""The add-in's VBA: the fixed .bas files, then a wrapper and wizard help for each declaration."""

import re
from collections.abc import Iterable
from pathlib import Path

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import CATEGORY, Formula
from xlcorrosion.formulas.frame.singles import Single
from xlcorrosion.formulas.frame.vba import vba_name

MODULE = "xlcorrosion_udfs"
_PARTS = ("runtime", "cells", "ribbon", "repair")  # The first holds the module's declarations.

THIS_WORKBOOK = """\
Option Explicit

Private WithEvents XlcExcel As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set XlcExcel = Application
    XlcRegister
    For Each book In Application.Workbooks
        XlcRepoint book
    Next book
End Sub

Private Sub XlcExcel_WorkbookOpen(ByVal Wb As Workbook)
    XlcRepoint Wb
End Sub

Private Sub XlcExcel_WorkbookActivate(ByVal Wb As Workbook)
    XlcRegister
End Sub
""".replace("\n", "\r\n")


def module_source() -> str:
    """The whole module. It is ASCII, so it reads the same in every Windows code page."""
    formulas = registry().values()
    parts = (Path(__file__).with_name(f"{part}.bas").read_text(encoding="ascii") for part in _PARTS)
    lines = [*"\n".join(parts).splitlines(), "", "' ---- Generated from the function declarations ----"]
    lines += ["", "Private Function XlcCategory() As String", f"    XlcCategory = {literal(CATEGORY)}"]
    lines += ["End Function", "", "Private Sub XlcDescribeAll()"]
    lines += [line for formula in formulas for line in _description(formula)]
    lines += ["End Sub", *_singles(formulas)]
    lines += [line for formula in formulas for line in _wrapper(formula)]
    return "\r\n".join([*lines, ""])


def launch_command(python: str, source: str) -> str:
    """The command by which the module with this source starts its server in that Python."""
    (arguments,) = re.findall(r'Const XLC_ARGUMENTS As String = "(.*)"', source)
    return f'"{python}" ' + str(arguments).replace('""', '"')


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


def _singles(formulas: Iterable[Formula]) -> list[str]:
    lines = [
        "",
        "' A 1 for each argument that takes one cell, else 0. It is ? for a name that is not ours.",
        "Private Function XlcSingles(ByVal functionName As String) As String",
        "    Select Case functionName",
    ]
    for formula in formulas:
        marks = "".join(str(int(isinstance(each.kind, Single))) for each in formula.arguments)
        lines += [f'        Case "{formula.name}": XlcSingles = "{marks}"']
    return [*lines, '        Case Else: XlcSingles = "?"', "    End Select", "End Function"]


def _description(formula: Formula) -> list[str]:
    """One help to a line, since a line of VBA holds 1,023 characters."""
    start = f'    XlcDescribe "{formula.name}", {literal(formula.help)}, Array('
    helps = ",".join(f" _\n        {literal(argument.help)}" for argument in formula.arguments)
    return f"{start}{helps})".splitlines()
