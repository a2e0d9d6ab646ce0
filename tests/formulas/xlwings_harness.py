"""Drive xlwings' Windows UDF code on any system, with stand-ins for COM.

Run as a program, since it rewires xlwings for good. It reads a pickled list of (name, arguments)
from one file and writes the results, the generated VBA and each UDF's description to another.
An argument is what COM would deliver, or {"range": value} for a reference to cells. With
"whole": True the cells head a whole column, whose million blanks are added here, one call at a time,
because they are slow to pickle. A call without references names no calling cell, as the add-in's do not.
"""

import ctypes
import datetime
import io
import os
import pickle
import sys
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import xlwings

MODULE = "xlcorrosion.udfs"
RANGE_IID = "{00020846-0000-0000-C000-000000000046}"
PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)


class ComRange:
    """As much of Excel's Range as xlwings reads."""

    _oleobj_ = SimpleNamespace(
        GetTypeInfo=lambda: SimpleNamespace(GetTypeAttr=lambda: SimpleNamespace(iid=RANGE_IID))
    )
    Row = Column = 1
    Worksheet = mock.MagicMock()  # Shared, since each mock takes a millisecond to make.

    def __init__(self, value, whole=False):
        if whole:
            value += ((None,),) * (1_048_576 - len(value))
        rows, columns = (len(value), len(value[0])) if isinstance(value, tuple) else (1, 1)
        self.Value = value
        self.Count = rows * columns
        self.Rows = SimpleNamespace(Count=rows)
        self.Columns = SimpleNamespace(Count=columns)


def windows_xlwings():
    for name in PYWIN32.split():
        sys.modules[name] = mock.MagicMock(name=name, __file__=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    types = sys.modules["pywintypes"]
    types.TimeType = type("TimeType", (datetime.datetime,), {})
    types.com_error = sys.modules["pythoncom"].com_error = type("com_error", (Exception,), {})
    types.IID = str
    sys.modules["win32timezone"].TimeZoneInfo.utc = lambda: datetime.UTC
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    # Plain functions: a mock would keep every argument it was given, whole columns included.
    sys.modules["win32com.server.util"].wrap = lambda wrapped: SimpleNamespace(wrapped=wrapped)
    sys.modules["win32com.server.util"].unwrap = lambda value: value.wrapped
    stubs = {name: mock.MagicMock() for name in ("windll", "oledll", "PyDLL")}
    names = [f"xlwings.{name}" for name in ("_xlwindows", "udfs", "com_server")]
    for name in names:
        sys.modules.pop(name, None)  # On Windows they are already loaded, over the real COM.
    with mock.patch.multiple(ctypes, create=True, **stubs):
        windows, udfs, server = map(import_module, names)
    if "excel" in [engine.name for engine in xlwings.engines]:
        xlwings.engines["excel"].impl = windows.engine  # The real one makes dates that cannot be pickled.
    else:
        xlwings.engines.add(xlwings.Engine(impl=windows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return udfs, server


def main(calls_file, answers_file):
    udfs, server = windows_xlwings()
    module = import_module(MODULE)
    python = server.XLPython()
    results = []
    for name, arguments in pickle.loads(Path(calls_file).read_bytes()):
        passed = [
            ComRange(each["range"], each.get("whole")) if isinstance(each, dict) else each
            for each in arguments
        ]
        caller = ComRange(None) if any(isinstance(each, ComRange) for each in passed) else None
        results.append(python.CallUDF(MODULE, name, tuple(passed), None, caller))
    buttons = python.Module("xlcorrosion.hosts.excel.buttons")
    button = python.Str(python.Call(buttons, "press", python.Tuple("report", "Book1", "")))
    vba = io.StringIO()
    udfs.generate_vba_wrapper(MODULE, module, vba, SimpleNamespace(Name="Book1.xlsm"))
    described = {name: getattr(module, name).__xlfunc__ for name in module.__all__}
    Path(answers_file).write_bytes(
        pickle.dumps({"results": results, "vba": vba.getvalue(), "udfs": described, "button": button})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
    os._exit(0)  # At exit on Windows, xlwings would list Excel's windows for ever through the stand-ins.
