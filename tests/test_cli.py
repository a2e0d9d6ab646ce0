"""The commands as a user types them, in a scratch folder. The small tables here are synthetic."""

import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from tests.batch.nights import in_this_process
from xlcorrosion import __version__
from xlcorrosion.batch import formats, job
from xlcorrosion.cli import app, expanded

WALLS = [1.74, 1.82, 1.73, 2.06, 1.84, 2.07, 2.02, 1.90]
ASSETS = Path("reports", "assets")


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)
    Path("site").mkdir()


def run(*arguments, code=0):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.output


def bundle(name, walls=WALLS, above="Required wall,0.8 mm\n\n"):
    rows = "".join(f"459,{wall},x\n" for wall in walls)
    Path("site", name).write_text(f"{above}Age (days),Wall (mm),Crew\n{rows}", encoding="utf-8")


def result_of(stem):
    return json.loads((ASSETS / f"{stem}.json").read_text(encoding="utf-8"))


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_example_goes_from_workbook_to_every_format():
    run("new", "examples", "site")
    before = files()
    output = run("report", "site/refinery_bundle.xlsx")
    result = result_of("refinery_bundle")
    # The crossing of the logistic trend through the UCLs in tests/reference/gumbel.csv.
    assert result["studies"]["tubes"]["limit_age_days"] == pytest.approx(2255.3, abs=0.05)
    assert output.splitlines()[0].split()[:2] == [result["status"], "refinery_bundle.xlsx:"]
    assert "Refinery bundle" in PdfReader(ASSETS / "refinery_bundle.pdf").pages[0].extract_text()
    assert "Vivanco" in (ASSETS / "refinery_bundle.html").read_text(encoding="utf-8")
    assert openpyxl.load_workbook(ASSETS / "refinery_bundle.xlsx")["Summary"]["B1"].value == "Refinery bundle"
    assert before.items() <= files().items()


def test_bad_files_get_clear_messages_and_the_others_are_still_reported():
    bundle("few.csv", WALLS[:2])
    bundle("equal.csv", [1.5] * 6)
    bundle("text.csv", [*WALLS, "1.2.3", "thin"])
    bundle("unlimited.csv", above="")
    Path("site/corrupt.xlsx").write_bytes(b"PK\x03\x04 half a workbook")
    bundle("valid.csv")
    output = run("report", "site", "--format", "json,html", code=1)

    assert "Traceback" not in output
    assert "unexpectedly" not in output
    expected = {
        "few": ("error", "at least 3"),
        "equal": ("error", "all equal"),
        "text": ("error", 'text.csv, B12: "1.2.3" is not a number'),
        "unlimited": ("no_verdict", "Required wall"),
        "corrupt": ("error", "damaged"),
    }
    for stem, (status, message) in expected.items():
        assert result_of(stem)["status"] == status
        assert any(stem in line and message in line for line in output.splitlines()), output
    assert 'B13: "thin"' in output
    assert result_of("valid")["studies"]["tubes"]["inspections"][0]["n"] == len(WALLS)
    assert len(list(ASSETS.iterdir())) == 12


def test_set_and_as_of_reach_the_assessment():
    bundle("E-1.csv", above="Required wall,1.9 mm\nIn service,2020-01-01\n\n")
    run("report", "site", "--format", "json")
    assert result_of("E-1")["status"] == "act"
    settings = ("--set", "Required wall=1.9 mm", "--set", "required wall = 0.1 mm")
    run("report", "site", "--format", "JSON", "--as-of", "2021-05-01", *settings)
    assert result_of("E-1")["status"] != "act"
    run("report", "site", "--format", "html", "--as-of", "2021-05-01")
    assert "1 May 2021" in (ASSETS / "E-1.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", "absent[/b]"], str(Path("absent[/b]"))),
        (["report", "empty"], "no workbook"),
        (["report", "site", "--format", "doc"], "choose from pdf"),
        (["report", "site", "--as-of", "03/04/2021"], "not a date"),
        (["report", "site", "--set", "Required wall"], "NAME=VALUE"),
        (["report", "site", "--set", "Colour=red"], "Colour"),
        (["report", "site", "--out", "site/E-1.csv"], "could not be made"),
        (["report", "site", "--jobs", "0"], "--jobs"),
        (["report", "site", "--time-limit", "nan"], "--time-limit"),
        (["report", "site", "--templates", "absent"], "--templates"),
        (["report", "site", "--set", "Logo=absent.png"], "absent.png"),
        (["check", "site"], "directory"),
        (["new", "boats", "site"], "boats"),
    ],
)
def test_a_wrong_call_exits_2_and_writes_nothing(arguments, message):
    bundle("E-1.csv")
    Path("empty").mkdir()
    before = files()
    assert message in run(*arguments, code=2)
    assert files() == before
    assert not Path("reports").exists()


@pytest.mark.parametrize("stage", ["assess", "render"])
def test_a_fault_costs_one_file_and_replaces_its_old_verdict(stage, monkeypatch):
    def judge(asset, day, real=job.judge):
        return 1 / 0 if asset.tag == "a" else real(asset, day)

    def render(document, real=formats.FORMATS["json"]):
        return 1 / 0 if document.assessment.sections and document.assessment.tag == "a" else real(document)

    bundle("a.csv")
    bundle("b.csv")
    run("report", "site", "--format", "json")
    if stage == "assess":
        monkeypatch.setattr(job, "judge", judge)
    else:
        monkeypatch.setitem(formats.FORMATS, "json", render)
    assert "a.csv: xlcorrosion failed unexpectedly" in run(
        "report", "site", "--format", "html,json", "--force", code=1
    )
    assert result_of("a")["status"] == "error" != result_of("b")["status"]
    assert "ZeroDivisionError" in (ASSETS / "a.html").read_text(encoding="utf-8")


def test_with_no_pdf_engine_the_rest_is_written_and_the_remedy_given_once(monkeypatch):
    monkeypatch.setenv("XLCORROSION_PDF_ENGINE", "none")
    bundle("a.csv")
    bundle("b.csv")
    with monkeypatch.context() as patch:
        patch.setitem(formats.FORMATS, "pdf", lambda _: b"an earlier verdict")
        run("report", "site", "--format", "pdf")
    bundle("a.csv", WALLS[1:])
    bundle("b.csv", WALLS[1:])
    assert run("report", "site", "--format", "pdf,json").count("switched off") == 1
    assert sorted(path.name for path in ASSETS.iterdir()) == ["a.json", "b.json"]
    assert "0 redone" in run("report", "site", "--format", "pdf,json")
    assert "Reports are in" not in run("report", "site", "--format", "pdf", "--out", "other", code=1)


def test_a_report_that_cannot_be_written_is_named():
    bundle("a.csv")
    bundle("b.csv")
    (ASSETS / "a.json").mkdir(parents=True)
    assert "a.json could not be written" in run("report", "site", "--format", "json", code=1)
    assert result_of("b")["tag"] == "b"


def test_check_shows_what_was_read_and_writes_nothing():
    bundle("E-1.csv", [*WALLS, "n/a"])
    before = files()
    output = " ".join(run("check", "site/E-1.csv", "--set", "Tubes=400").split())
    assert 'B3 "Wall (mm)" read as Wall, in mm' in output
    assert 'C3 "Crew" not read' in output
    assert "Required wall 0.8 mm B1" in output
    assert "Tubes 400 --set" in output
    assert "Skipped 1" in output
    assert files() == before


def test_check_lists_every_problem_where_report_lists_the_first():
    bundle("E-1.csv", [*WALLS, *(f"1.2.{number}" for number in range(25))])
    output = run("check", "site/E-1.csv", code=1)
    assert output.count("is not a number") == 25
    assert "read as Wall" in output
    assert "and 5 more" in run("report", "site", "--format", "json", code=1)


def test_new_examples_keeps_a_file_that_differs():
    run("new", "examples", "site")
    assert "Already there" in run("new", "examples", "site")
    Path("site/refinery_bundle.xlsx").write_bytes(b"my own work")
    assert "Kept" in run("new", "examples", "site", code=1)
    assert Path("site/refinery_bundle.xlsx").read_bytes() == b"my own work"


def test_on_windows_a_name_that_exists_is_not_expanded(monkeypatch):
    monkeypatch.setenv("UNIT", "site")
    for name in ("E [1].csv", "E 1.csv", "$UNIT.csv"):
        bundle(name)
    literal = ["site/E [1].csv", "site/$UNIT.csv", "--set", "Tag=$UNIT*", "new [1]", "~$E.xlsx"]
    assert list(expanded(literal)) == literal
    assert list(map(Path, expanded(["$UNIT/E [1]*", "~"]))) == [Path("site/E [1].csv"), Path.home()]


def python(*arguments, **variables):
    return subprocess.run([sys.executable, *arguments], env=os.environ | variables, capture_output=True)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
def test_users_text_stays_text_on_a_legacy_console(encoding):
    bundle("[bold]管é.csv", [*WALLS, "[/red]"])
    result = python("-m", "xlcorrosion", "report", "site", "--format", "json", PYTHONIOENCODING=encoding)
    assert (result.returncode, result.stderr) == (1, b"")
    assert '[bold]\\u7ba1é.csv, B12: "[/red]"' in result.stdout.decode(encoding)


def test_version_loads_no_heavy_library():
    result = python("-X", "importtime", "-m", "xlcorrosion", "--version")
    assert result.stdout.decode().strip() == f"xlcorrosion {__version__}"
    loaded = {line.split("|")[-1].strip() for line in result.stderr.decode().splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "openpyxl", "jinja2", "matplotlib", "weasyprint"}
