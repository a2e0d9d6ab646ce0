"""`xlcorrosion fill`, on the shipped form. The refinery's figures are Vivanco's (1994)."""

import re
import shutil
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from tests.report.forms import make_form
from tests.support import ROOT, refinery_readings
from xlcorrosion.cli import app


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "workbooks" / "forms" / "example_form.xlsx", "form.xlsx")
    shutil.copy(ROOT / "workbooks" / "examples" / "refinery_bundle.xlsx", "bundle.xlsx")
    return tmp_path


def run(*arguments):
    return CliRunner().invoke(app, ["fill", *arguments], catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_example_form():
    options = ["--as-of", "2026-01-15", "--set", "Tag==E-7"]
    assert run("form.xlsx", "bundle.xlsx", "--out", "new/out.xlsx", *options).exit_code == 0
    sheet = openpyxl.load_workbook("new/out.xlsx").active
    assert (sheet["B3"].value, sheet["B3"].data_type) == ("=E-7", "s")
    assert sheet["E4"].value == datetime(2026, 1, 15)
    assert sheet["E6"].value == pytest.approx(2255.3, abs=0.05)
    expected = [[age, len(walls), min(walls)] for age, walls in refinery_readings().items()]
    assert [[cell.value for cell in row] for row in sheet["A18:C21"]] == expected
    assert not [cell for row in sheet.values for cell in row if "{{" in str(cell)]


def test_the_status_is_offered_as_a_code_and_in_words():
    Path("lives.csv").write_text("Life (days)\n30\n49\n82\n90\n", encoding="utf-8")
    form = make_form({}, lambda _, sheet: sheet.write(0, 0, "{{ status }}: {{ status_text }}"))
    Path("status.xlsx").write_bytes(form)
    assert run("status.xlsx", "lives.csv", "--out", "out.xlsx").exit_code == 0
    assert openpyxl.load_workbook("out.xlsx").active["A1"].value == "no_verdict: No verdict"


@pytest.mark.parametrize(
    "example", ["refinery_bundle", "pump_failures", "ceramic_strength", "synthetic_pipeline"]
)
def test_every_listed_placeholder_can_be_filled(example):
    source = str(ROOT / "workbooks" / "examples" / f"{example}.xlsx")
    listed = re.findall(r"^(?:  |Table )(\{\{ \S+ \}\})", run("--list", source).output, re.MULTILINE)
    assert {"{{ tag }}", "{{ due }}"} < set(listed)

    def more(book, sheet):
        for index, placeholder in enumerate(listed):
            sheet.write(0, 60 * index, placeholder)

    Path("all.xlsx").write_bytes(make_form({}, more))
    assert f"{len(listed)} placeholders filled" in run("all.xlsx", source, "--out", "out.xlsx").output


@pytest.mark.parametrize("out", ["form.xlsx", "bundle.xlsx", "FORM.xlsx", "x/../bundle.xlsx", "link.xlsx"])
def test_neither_input_is_written_over(folder, out):
    Path("link.xlsx").hardlink_to("form.xlsx")
    before = contents(folder)
    result = run("form.xlsx", "bundle.xlsx", "--out", out)
    assert (result.exit_code, contents(folder)) == (2, before)
    assert "choose a new file" in result.output


@pytest.mark.parametrize(
    "call",
    [
        "form.xlsx bundle.xlsx",
        "form.xlsx --out out.xlsx",
        "form.xlsx bundle.xlsx --out out.xlsm",
        "form.xlsx bundle.xlsx --out out.xlsx --as-of soon",
        "--list bundle.xlsx --out out.xlsx",
    ],
)
def test_a_wrong_call(folder, call):
    assert (run(*call.split()).exit_code, len(contents(folder))) == (2, 2)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("bundle.xlsx", b"not a workbook", "bundle.xlsx: the file is damaged"),
        ("form.xlsx", make_form({"C3": "{{ tga }}"}), 'form.xlsx, sheet Form, C3: "tga"'),
    ],
    ids=["workbook", "form"],
)
def test_a_problem_writes_nothing(folder, name, content, message):
    Path(name).write_bytes(content)
    Path("out.xlsx").write_bytes(b"earlier")
    before = contents(folder)
    result = run("form.xlsx", "bundle.xlsx", "--out", "out.xlsx")
    assert (result.exit_code, contents(folder)) == (1, before)
    assert message in result.output
    assert "out.xlsx is still the earlier file" in result.output


def test_an_output_that_cannot_be_written():
    result = run("form.xlsx", "bundle.xlsx", "--out", "bundle.xlsx/out.xlsx")
    assert result.exit_code == 1
    assert "out.xlsx could not be written" in result.output


def test_a_name_s_ending_gives_its_unit_whatever_the_file_used():
    """An inch is 25.4 mm, and 1 psi is 0.006894757 MPa."""
    walls = [0.101, 0.098, 0.104, 0.095, 0.099, 0.102]
    rows = "".join(f"T{n},400,{wall}\n" for n, wall in enumerate(walls))
    Path("us.csv").write_text(f"Tube,Age (days),Wall (in)\n{rows}", encoding="utf-8")
    book = openpyxl.Workbook()
    names = ["required_wall_mm", "required_wall_in", "records.wall_mm", "records.wall_in", "records.age_days"]
    book.active.append([f"{{{{ tubes.{name} }}}}" for name in names])
    book.save("own.xlsx")
    done = run("own.xlsx", "us.csv", "--out", "out.xlsx", "--set", "Required wall=0.05 in")
    first = next(openpyxl.load_workbook("out.xlsx").active.values)
    assert first == pytest.approx((1.27, 0.05, 2.5654, 0.101, 400))
    assert "mm (the workbook uses in)" in done.output
    assert "workbook uses" not in run("own.xlsx", "bundle.xlsx", "--out", "out.xlsx").output

    book = openpyxl.Workbook()
    names = ["burst_mpa.b31g", "burst_psi.b31g", "distance_m", "distance_ft"]
    book.active.append([f"{{{{ pipeline.defects.{name} | first 1 }}}}" for name in names])
    book.save("own.xlsx")
    run("own.xlsx", str(ROOT / "workbooks" / "examples" / "synthetic_pipeline.xlsx"), "--out", "line.xlsx")
    mpa, psi, metres, feet = next(openpyxl.load_workbook("line.xlsx").active.values)
    assert (psi * 0.006894757, feet * 0.3048) == pytest.approx((mpa, metres))
