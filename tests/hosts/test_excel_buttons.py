"""The Python side of the ribbon: for today's add-in (`ask`), and for one that 0.1.0 built (`press`)."""

import shutil
import tempfile
import time
from pathlib import Path

import pytest

from xlcorrosion.formulas import registry
from xlcorrosion.hosts.excel import buttons, jobs
from xlcorrosion.resources import WORKBOOKS

AWKWARD = "João's R&D ^ 100%PATH% [1] $HOME Труба"


@pytest.fixture(autouse=True)
def shown(monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr(buttons, "show", opened.append)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("XLCORROSION_PDF_ENGINE", "none")
    return opened


def finished(answer):
    while answer.startswith("wait\n"):
        time.sleep(0.1)
        answer = buttons.ask("poll")
    return answer.split("\n", 2)


def click(action, file="", detail="", folder=""):
    return finished(buttons.ask("start", action, str(file), detail, str(folder)))


def test_a_report_is_started_at_once_and_left_for_excel_to_show(tmp_path, shown):
    workbook = shutil.copy(WORKBOOKS / "examples" / "pump_failures.xlsx", tmp_path / f"-{AWKWARD}.xlsx")
    first = buttons.ask("start", "report", str(workbook), "", "")
    assert first == f"wait\n\nxlcorrosion is reporting on -{AWKWARD}.xlsx..."
    verb, path, message = finished(first)
    assert (verb, message, shown) == ("show", "", [])
    assert Path(path).parent == tmp_path / f"-{AWKWARD}.xlsx report" / "assets"
    assert Path(path).is_file()
    assert buttons.press("report", str(workbook), "") == ""
    assert shown == [Path(path)]


def test_the_report_button_says_what_is_wrong(tmp_path, shown):
    (tmp_path / "bomba ç.xlsx").write_text("not a workbook")
    assert "bomba ç.xlsx" in buttons.press("report", str(tmp_path / "bomba ç.xlsx"), "")
    assert "OneDrive" in buttons.press("report", "https://example.invalid/E-101.xlsx", "")
    assert "Save this workbook first" in buttons.press("report", "Book1", "")
    assert shown == []


def test_work_that_runs_too_long_or_was_lost_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_COMMAND", "import time; time.sleep(600)")
    monkeypatch.setattr(jobs, "_MOST_SECONDS", 0)
    assert click("new", tmp_path / "E-101.xlsx", "tubes")[2].startswith("Stopped after")
    assert "Try again" in buttons.ask("poll")


@pytest.mark.parametrize(
    ("name", "file"),
    [("Book1", "Book1.xlsx"), ("E%20101.2.XLSB", "E 101.2.XLSB"), ("../a:b.csv", ".._a_b.csv")],
)
def test_a_copy_keeps_its_name_in_a_folder_of_its_own(tmp_path, name, file):
    one, other = (Path(buttons.ask("scratch", name)) for _ in range(2))
    assert (one.name, one.parent.parent, one.parent.is_dir()) == (file, tmp_path, True)
    assert one != other


def test_the_new_button_writes_the_workbook_and_overwrites_nothing(tmp_path):
    target = tmp_path / f"{AWKWARD}.xlsx"
    assert click("new", target, "gallery") == ["open", str(target), ""]
    assert "already there" in buttons.press("new", str(target), "tubes")
    assert target.read_bytes() == (WORKBOOKS / "gallery.xlsx").read_bytes()


def test_the_field_sheet_is_opened_only_if_it_was_written(tmp_path):
    site, sheet = tmp_path / AWKWARD, tmp_path / "due.xlsx"
    site.mkdir()
    shutil.copy(WORKBOOKS / "examples" / "synthetic_circuit.xlsx", site)
    (site / "torn.xlsx").write_text("not a workbook")
    verb, path, message = click("survey", sheet, "2100-01-01", site)
    assert (verb, path, "torn is left out" in message) == ("open", str(sheet), True)
    verb, _, message = click("survey", sheet, "30/06/2027", site)
    assert (verb, "is not a date" in message) == ("say", True)
    assert "synchronised" in click("survey", sheet, "2100-01-01", "https://example.invalid/Site")[2]


def test_the_help_button_lists_every_function(shown):
    verb, path, _ = click("help")
    assert (verb, buttons.press("help", "", "")) == ("show", "")
    for page in (Path(path), *shown):
        assert all(formula.syntax in page.read_text(encoding="utf-8") for formula in registry().values())
