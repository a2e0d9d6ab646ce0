"""The .xlam file: xlwings' own starter add-in, with our VBA, ribbon and settings put into it."""

import io
import re
import tempfile
import zipfile
from dataclasses import astuple, dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from pyopenvba import ExcelFile

from xlcorrosion.hosts.base import XLWINGS, HostError, reinstall
from xlcorrosion.hosts.excel.ribbon import ribbon_xml
from xlcorrosion.hosts.excel.vba import MODULE, THIS_WORKBOOK, module_source

NAME = "xlcorrosion.xlam"
_SHEET = "xl/worksheets/sheet1.xml"
_RIBBON = "customUI/customUI.xml"
_LABELS = ("Interpreter_Win", "DLL Folder", "xlwings Version")


@dataclass(frozen=True)
class Settings:
    """Column B of the add-in's hidden sheet, which holds any letter, as VBA's source cannot."""

    python: str
    dll_folder: str
    xlwings_version: str


def make(starter: Path, settings: Settings) -> bytes:
    """The add-in, from the path of xlwings' quickstart_addin_ribbon.xlam."""
    with tempfile.TemporaryDirectory() as folder, ExcelFile(starter) as book:
        project = book.vba_project()
        project.delete_module("RibbonMyAddin")
        project.add_module(MODULE, module_source())
        book.set_module("ThisWorkbook", THIS_WORKBOOK)
        source = "\r\n".join([*book.get_module("xlwings").splitlines(), ""])
        # Private, and under our name, so that it shares no macro or setting with a standard xlwings add-in.
        source = _swap(source, r'(?<=PROJECT_NAME As String = )"myaddin"', '"xlcorrosion"')
        book.set_module("xlwings", _swap(source, r"(?m)^#Const App ", "Option Private Module\r\n#Const App "))
        book.save(Path(folder) / NAME)
        with zipfile.ZipFile(Path(folder) / NAME) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}

    for name, pattern, new in (
        ("xl/workbook.xml", r'name="_myaddin\.conf"', 'name="xlcorrosion.conf"'),
        (_SHEET, r"(?s)<sheetData>.*</sheetData>", _sheet_data(settings)),
        (_RIBBON, r"(?s)\A.+\Z", ribbon_xml()),
    ):
        parts[name] = _swap(parts.get(name, b"").decode(), pattern, new).encode()

    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def read_settings(addin: Path) -> Settings:
    with zipfile.ZipFile(addin) as archive:
        sheet = ElementTree.fromstring(archive.read(_SHEET))
    return Settings(*[cell.text or "" for cell in sheet.iterfind(".//{*}t")][1::2])


def read_source(addin: Path) -> str:
    with ExcelFile(addin) as book:
        return str(book.get_module(MODULE))


def is_current(addin: Path) -> bool:
    """Whether the add-in has the functions and ribbon that would be generated now."""
    same_code = read_source(addin).split() == module_source().split()
    with zipfile.ZipFile(addin) as archive:
        return same_code and archive.read(_RIBBON).decode() == ribbon_xml()


def _sheet_data(settings: Settings) -> str:
    def cell(address: str, text: str) -> str:
        return f'<c r="{address}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'

    rows = (
        f'<row r="{row}">{cell(f"A{row}", label)}{cell(f"B{row}", value)}</row>'
        for row, (label, value) in enumerate(zip(_LABELS, astuple(settings), strict=True), start=1)
    )
    return f"<sheetData>{''.join(rows)}</sheetData>"


def _swap(text: str, pattern: str, new: str) -> str:
    changed, count = re.subn(pattern, lambda _: new, text)
    if count != 1:
        raise HostError(
            f"This xlwings has a starter add-in that xlcorrosion does not know. {reinstall(XLWINGS)}"
        )
    return changed
