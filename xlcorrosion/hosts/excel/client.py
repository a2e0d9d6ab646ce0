"""Calling the worksheet functions as the add-in does: through xlwings' DLL and COM server. Windows only."""

import ctypes
import sys
from dataclasses import astuple
from datetime import UTC, date, datetime, time
from importlib import import_module
from pathlib import Path
from typing import Any

from xlcorrosion.hosts.base import XLWINGS, Finding, HostError, reinstall, run_briefly
from xlcorrosion.hosts.excel import package, python, vba

_SUBJECT = "Excel's formulas"
_MOST_SECONDS = 180
_WALLS = [[1.31], [1.12], [1.25], [1.40], [1.18]]
_PROBE = "import sys; from xlcorrosion.hosts.excel.client import probe; probe(*sys.argv[1:])"
_LEFT_OUT = -2147352572  # DISP_E_PARAMNOTFOUND, which VBA passes for an argument that was left out.
_VT_BSTR = 8


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort), ("pointer", ctypes.c_void_p), ("spare", ctypes.c_void_p))


class Server:
    """A Python started by the launch command in an add-in's VBA `source`. It ends when this process does."""

    def __init__(self, settings: package.Settings, source: str) -> None:
        self._com, self._client = import_module("pythoncom"), import_module("win32com.client")
        bits = 64 if sys.maxsize > 2**32 else 32
        path = Path(settings.dll_folder, f"xlwings{bits}-{settings.xlwings_version}.dll")
        try:
            dll = import_module("ctypes").WinDLL(str(path))
        except OSError as error:
            raise HostError(f"{path} cannot be loaded: {error}") from error
        self.launch = vba.launch_command(settings.python, source)
        result = _Variant()
        if dll.XLPyDLLActivateAuto(ctypes.byref(result), self.launch.encode("mbcs"), 1):
            cause = ctypes.wstring_at(result.pointer) if result.kind == _VT_BSTR else "no cause was given"
            raise HostError(f"Python did not start: {cause}")
        self._server = self._com.ObjectFromAddress(result.pointer, self._com.IID_IDispatch)

    def calculate(self, name: str, *cells: Any) -> Any:
        """A function's result. A list of rows stands for a range, and `...` for an argument left out."""
        variant, com = self._client.VARIANT, self._com
        given = [
            variant(com.VT_ERROR, _LEFT_OUT) if each is ... else variant(com.VT_VARIANT, _as_cells(each))
            for each in cells
        ]
        return self._invoke(
            "CallUDF", "xlcorrosion.udfs", name, variant(com.VT_ARRAY | com.VT_VARIANT, given)
        )

    def ask(self, *request: str) -> str:
        """What `buttons.ask` answers."""
        buttons = self._invoke("Module", "xlcorrosion.hosts.excel.buttons")
        return str(self._invoke("Str", self._invoke("Call", buttons, "ask", self._invoke("Tuple", *request))))

    def _invoke(self, method: str, *arguments: Any) -> Any:
        member = self._server.GetIDsOfNames(method)
        return self._server.Invoke(member, 0, self._com.DISPATCH_METHOD, True, *arguments)


def _as_cells(value: Any) -> Any:
    """As Range.Value gives it."""
    if isinstance(value, list | tuple):
        rows = (row if isinstance(row, list | tuple) else [row] for row in value)
        return [[_as_cells(cell) for cell in row] for row in rows]
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return moment.replace(tzinfo=UTC)
    return float(value) if type(value) is int else value


def probe(*settings: str) -> None:
    try:
        print(Server(package.Settings(*settings), vba.module_source()).calculate("GUMBEL_UCL", _WALLS, 0.8))
    except Exception as error:
        sys.exit(str(error))


def status() -> Finding:
    """Calculates a formula from a process of its own, since a damaged DLL may hang or crash its caller."""
    if sys.platform != "win32":
        return Finding(_SUBJECT, "not applicable", "They need Windows.")
    try:
        command = [sys.executable, "-P", "-X", "utf8", "-c", _PROBE, *astuple(python.settings())]
    except HostError as error:
        return Finding(_SUBJECT, "broken", "They cannot use this Python.", str(error))
    return judge(command)


def judge(command: list[str]) -> Finding:
    """Whether the command prints the answer that GUMBEL_UCL gives in this process."""
    from xlcorrosion.formulas import registry

    remedy = reinstall(XLWINGS, "pywin32")
    code, printed = run_briefly(command, _MOST_SECONDS)
    if code is None:
        return Finding(_SUBJECT, "broken", f"Python did not answer in {_MOST_SECONDS} seconds.", remedy)
    expected, said = registry()["GUMBEL_UCL"](_WALLS, 0.8), printed.decode("utf-8", "replace").strip()
    if code or str(expected) not in said.split():
        said = said[-600:] or f"exit code {code}"
        return Finding(_SUBJECT, "broken", f"GUMBEL_UCL failed through xlwings' DLL: {said}", remedy)
    return Finding(_SUBJECT, "ok", f"GUMBEL_UCL gave {expected:.4f} through xlwings' DLL and server.")
