"""The built add-in, read back, and installing it under a stand-in APPDATA."""

import inspect
import posixpath
import re
import sys
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
import xlwings
from pyopenvba import ExcelFile
from pyvbaanalysis import analyze_workbook
from typer.testing import CliRunner

from xlcorrosion import udfs
from xlcorrosion.cli import app
from xlcorrosion.formulas import registry
from xlcorrosion.hosts import excel
from xlcorrosion.hosts.base import PACKAGE_MARK, HostError, reinstall
from xlcorrosion.hosts.excel import package, python, vba
from xlcorrosion.resources import WORKBOOKS

AWKWARD = "João's R&D ^ 100%PATH% [1] $HOME Труба"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    out = tmp_path_factory.mktemp("addin") / AWKWARD
    assert run("addin", "build", "--out", out).exit_code == 0
    assert sorted(path.name for path in out.iterdir()) == ["xlcorrosion.bas", "xlcorrosion.xlam"]
    return out / "xlcorrosion.xlam"


@pytest.fixture(scope="module")
def modules(addin):
    with ExcelFile(addin) as book:
        assert not book.validate()
        return book.vba_modules()


@pytest.fixture(scope="module")
def parts(addin):
    with zipfile.ZipFile(addin) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Where the add-in goes."""
    monkeypatch.setenv("APPDATA", str(tmp_path / AWKWARD))
    return tmp_path / AWKWARD / "Microsoft" / "Excel" / "XLSTART" / "xlcorrosion.xlam"


def test_the_bas_is_the_module_in_the_addin(addin, modules):
    assert set(modules) == {"ThisWorkbook", "Sheet2", "Dictionary", "xlwings", vba.MODULE}
    assert addin.with_suffix(".bas").read_bytes().decode("ascii") == modules[vba.MODULE]


def test_all_the_vba_passes_the_linter(addin, modules):
    findings = analyze_workbook(addin)
    assert set(findings) == set(modules)
    assert findings[vba.MODULE] == findings["ThisWorkbook"] == []
    assert not [
        each.message for found in findings.values() for each in found if each.severity.value == "error"
    ]


def test_lines_are_within_the_limits_of_vba(modules):
    source = modules[vba.MODULE]
    assert max(map(len, source.split("\r\n"))) <= 1023
    assert not re.search(r"(?:.* _\r\n){25}", source)


@pytest.mark.parametrize("name", registry())
def test_a_wrapper_has_the_arguments_of_python(modules, name):
    declared, body = re.search(
        rf"(?s)Function {name}\((.*?)\)\r\n(.*?)End Function", modules[vba.MODULE]
    ).groups()
    found = re.findall(r"(Optional )?(\w+)", declared)
    assert [(argument.removesuffix("_"), bool(optional)) for optional, argument in found] == [
        (each.name, each.default is not each.empty)
        for each in inspect.signature(getattr(udfs, name)).parameters.values()
    ]
    assert f'{name} = XlcCall("{name}", Array({", ".join(argument for _, argument in found)}))' in body
    assert ("Application.Volatile" in body) == registry()[name].volatile


def test_only_our_functions_reach_the_worksheet(modules):
    assert re.findall(r"(?m)^(?:Public )?Function (\w+)", modules[vba.MODULE]) == list(registry())
    assert "\r\nOption Private Module\r\n" in modules["xlwings"]
    assert 'PROJECT_NAME As String = "xlcorrosion"' in modules["xlwings"]


def test_what_we_call_is_as_xlwings_has_it(modules):
    """A new xlwings that starts its server differently must fail here, not on a user's PC."""
    theirs = modules["xlwings"]
    assert f'Public Const XLWINGS_VERSION As String = "{xlwings.__version__}"' in theirs
    for bits in (32, 64):
        assert (
            f'  Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings{bits}-{xlwings.__version__}.dll"'
            in theirs
        )
    assert "If 0 <> XLPyDLLActivateAuto(XLPy, XLPyCommand, 1) Then" in theirs
    assert "import xlwings; xlwings.serve('$(CLSID)')" in theirs


def test_relationships_and_content_types_are_whole(parts):
    types = ElementTree.fromstring(parts["[Content_Types].xml"])
    overrides = {each.get("PartName")[1:]: each.get("ContentType") for each in types.iterfind("{*}Override")}
    defaults = {each.get("Extension") for each in types.iterfind("{*}Default")}
    assert overrides["xl/workbook.xml"] == "application/vnd.ms-excel.addin.macroEnabled.main+xml"
    assert overrides["xl/vbaProject.bin"] == "application/vnd.ms-office.vbaProject"
    assert set(overrides) <= set(parts)
    targets = {}
    for name, content in parts.items():
        assert name in overrides or name.rpartition(".")[2] in defaults
        root = None if name.endswith(".bin") else ElementTree.fromstring(content)
        if name.endswith(".rels"):
            base = posixpath.dirname(posixpath.dirname(name))
            targets |= {posixpath.join(base, each.get("Target")): each.get("Type") for each in root}
    assert set(targets) == {name for name in parts if not name.endswith((".rels", "].xml"))}
    # The 2007 relationship goes with the 2009 namespace.
    assert targets["customUI/customUI.xml"].endswith("/2007/relationships/ui/extensibility")
    assert b'xmlns="http://schemas.microsoft.com/office/2009/07/customui"' in parts["customUI/customUI.xml"]


def test_every_ribbon_callback_is_defined(parts, modules):
    controls = [
        each for each in ElementTree.fromstring(parts["customUI/customUI.xml"]).iter() if each.get("id")
    ]
    assert len({each.get("id") for each in controls}) == len(controls)
    assert {"Report on this workbook", "New template", "Field sheet", "Repair formulas", "Help"} <= {
        each.get("label") for each in controls
    }
    templates = {path.stem for path in (WORKBOOKS / "templates").glob("*.xlsx")}
    assert {each.get("tag") for each in controls} == {None, "gallery", *templates}
    for button in (each for each in controls if each.tag.endswith("button")):
        module, callback = button.get("onAction").split(".")
        assert f"Public Sub {callback}(control As IRibbonControl)" in modules[module]


def test_install_points_at_this_python_and_remove_undoes_it(installed, monkeypatch):
    # Without the Cyrillic, which a Western PC cannot pass to the DLL.
    here = str(Path(Path.cwd().anchor, AWKWARD.rpartition(" ")[0], "python.exe"))
    monkeypatch.setattr(sys, "executable", here)
    assert excel.status().state == "missing"
    assert [run("addin", "install").exit_code for _ in range(2)] == [0, 0]
    assert [path for path in installed.parents[2].rglob("*") if path.is_file()] == [installed]
    with zipfile.ZipFile(installed) as archive:
        assert b'<sheet name="xlcorrosion.conf"' in archive.read("xl/workbook.xml")
        sheet = ElementTree.fromstring(archive.read("xl/worksheets/sheet1.xml"))
    assert sheet.findtext(".//{*}c[@r='B1']/{*}is/{*}t") == here
    assert excel.status().state == "ok"
    assert "Removed" in run("addin", "remove").output
    assert not installed.exists()
    assert "Nothing to remove" in excel.remove()


@pytest.mark.parametrize(
    ("change", "words"),
    [({"python": "C:\\old.exe"}, "starts C:\\old.exe"), ({"xlwings_version": "0.1"}, "for xlwings 0.1")],
)
def test_status_sees_another_python_or_xlwings(installed, change, words):
    installed.parent.mkdir(parents=True)
    installed.write_bytes(package.make(python.starter(), replace(python.settings(), **change)))
    finding = excel.status()
    assert finding.state == "broken"
    assert words in finding.detail
    assert "addin install" in finding.remedy


def test_status_sees_changed_functions_and_damage(installed, monkeypatch):
    excel.install()
    monkeypatch.setattr(vba, "registry", lambda: {"GUMBEL_UCL": registry()["GUMBEL_UCL"]})
    assert "another version" in excel.status().detail
    installed.write_bytes(installed.read_bytes()[:1000])
    assert "cannot be read" in excel.status().detail


def test_an_addin_that_excel_holds_is_left_whole(installed, monkeypatch):
    excel.install()
    before, unlink = installed.read_bytes(), Path.unlink

    def held(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(
        Path, "unlink", lambda path, **how: held() if path == installed else unlink(path, **how)
    )
    for command in ("install", "remove"):
        result = run("addin", command)
        assert result.exit_code == 1
        assert "close every Excel window" in result.output
    assert [path.read_bytes() for path in installed.parents[2].rglob("*") if path.is_file()] == [before]


def test_off_windows_there_is_a_clear_message(monkeypatch):
    monkeypatch.delenv("APPDATA", raising=False)
    result = run("addin", "install")
    assert result.exit_code == 1
    assert "--host libreoffice" in result.output
    assert excel.status().state == "not applicable"


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("base_prefix", "C:\\Program Files\\WindowsApps\\PythonSoftwareFoundation.Python.3.12", "python.org"),
        ("executable", "C:\\$(work)\\python.exe", "plain name"),
    ],
)
def test_a_python_that_excel_cannot_use_is_refused(installed, monkeypatch, name, value, words):
    monkeypatch.setattr(sys, name, value)
    with pytest.raises(HostError, match=words):
        excel.install()
    assert not installed.exists()


def test_a_damaged_dll_is_not_called_ok(installed, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    dll = tmp_path / f"xlwings32-{xlwings.__version__}.dll"
    dll.write_bytes(b"MZ")
    excel.install()
    dll.write_bytes(b"")
    finding = excel.status()
    assert (finding.state, f"{dll} is damaged" in finding.remedy) == ("broken", True)


def test_a_remedy_is_for_the_python_that_runs_us(monkeypatch, tmp_path):
    assert reinstall("xlwings").startswith(f'Run: "{sys.executable}" -m pip install')
    (tmp_path / PACKAGE_MARK).touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert "double-click Install" in reinstall("xlwings"), "the Windows package has no pip"
