"""Workbooks recalculated by a real LibreOffice, started once, in a scratch profile.

What is expected is what Python gives for the same cells, and the values cached in the shipped files.
"""

import json
import os
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.datetime import to_excel

from tests.formulas.support import flat
from tests.hosts import calc_cases
from tests.hosts.calc_cases import ANSWERED, REFUSED, WALLS
from tests.support import ROOT, refinery_readings
from xlcorrosion.formulas import registry
from xlcorrosion.hosts import libreoffice
from xlcorrosion.hosts.libreoffice import profile
from xlcorrosion.methods import gumbel, gumbel_exact

SHIPPED = sorted(path.relative_to(ROOT).as_posix() for path in (ROOT / "workbooks").rglob("*.xlsx"))
GALLERY = "workbooks/gallery.xlsx"
BUNDLE = "workbooks/examples/refinery_bundle.xlsx"
NEW_WALL = 0.95
OWN_MODULE = """\
<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script"
 script:name="Mine" script:language="StarBasic">
Function TWICE(x)
    TWICE = 2 * x
End Function
</script:module>"""


def python_with_uno():
    for python in filter(None, ("/usr/bin/python3", shutil.which("python3"))):
        if (
            Path(python).exists()
            and not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode
        ):
            return python
    return None


def bundle_edit():
    """A new required wall for the refinery bundle, and the cell that shows its UCL."""
    names = openpyxl.load_workbook(ROOT / BUNDLE).defined_names
    (required,), (ucl,) = (names[name].destinations for name in ("given_required_wall", "live_ucl"))
    return [*required, NEW_WALL], ucl


def recalculate(folder):
    python = python_with_uno()
    if profile.soffice() is None or python is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs libreoffice-calc and python3-uno")
    scratch = folder / "a profile, é"
    shutil.copytree(ROOT / "workbooks", folder / "workbooks")  # Calc writes a lock file beside what it opens.
    books = {name: {"file": str(folder / name), "names": list(registry())} for name in SHIPPED}
    cases = calc_cases.write_cases(folder / "cases.xlsx")
    own = openpyxl.Workbook()
    own.active["A1"] = "=TWICE(21)"
    own.save(folder / "own.xlsx")
    books |= {
        "examples": {"file": str(calc_cases.write_examples(folder / "examples.xlsx"))},
        "bundle": {"file": str(folder / BUNDLE), "edits": [bundle_edit()[0]]},
        "own": {"file": str(folder / "own.xlsx")},
        "edited": {
            "file": str(cases),
            "edits": [["Data", "A2", NEW_WALL]],
            "save": str(folder / "saved.xlsx"),
        },
        "1904": {
            "file": str(calc_cases.write_cases(folder / "1904.xlsx", date_1904=True)),
            "end server": True,
        },
        "why": {"file": str(calc_cases.write_why(folder / "why.xlsx")), "edits": [["Why", "C1", 77]]},
    }
    job = {
        "soffice": profile.soffice(),
        "profile": str(scratch),
        "books": books,
        "meanwhile": [sys.executable, "-c", "from xlcorrosion.hosts.libreoffice import install; install()"],
    }
    (folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(profile.PROFILE_VARIABLE, str(scratch))
        # As in an activated environment, which stops LibreOffice's own Python from starting.
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        libreoffice.install()
        (scratch / "user/basic/Standard/Mine.xba").write_text(OWN_MODULE, encoding="utf-8")
        profile.Library(scratch).add("Mine")
        libreoffice.remove()
        libreoffice.install()
        driver = Path(__file__).with_name("calc_driver.py")
        subprocess.run([python, driver, folder / "job.json", folder / "seen.json"], check=True, timeout=900)
        assert libreoffice.status().state == "ok"


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    if not sys.platform.startswith("linux"):
        pytest.skip("the LibreOffice functions run on Linux only")
    import fcntl

    base = tmp_path_factory.getbasetemp()
    shared = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "calc"
    shared.mkdir(exist_ok=True)
    with (shared / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "job.json").exists():
            recalculate(shared)
    return shared


@pytest.fixture(scope="session")
def seen(folder):
    return json.loads((folder / "seen.json").read_text(encoding="utf-8"))


def in_calc(cell, rel=1e-12):
    """What Calc should hold for a cell of Python's or of a file's."""
    if isinstance(cell, str):
        return (
            {"error": cell.split()[0]} if cell.startswith(("#VALUE!", "#NUM!", "#N/A", "#DIV/0!")) else cell
        )
    if cell is None:
        return ""
    return pytest.approx(float(to_excel(cell) if isinstance(cell, datetime) else cell), rel=rel, abs=0)


def python_gives(name, *cells):
    return in_calc(flat(registry()[name](*cells))[0])


def for_python(rows):
    return rows and [[cell["error"] if isinstance(cell, dict) else cell for cell in row] for row in rows]


@pytest.mark.parametrize("name", SHIPPED)
def test_each_call_in_a_shipped_workbook_gives_what_python_gives(seen, name):
    calls = [call for call in seen["books"][name]["calls"] if call["name"] != "XLC_WHY"]
    assert calls or Path(name).parent.name in ("forms", "templates")
    for call in calls:
        # Where an argument is an error, Calc may pass it on without calling.
        expected = python_gives(call["name"], *map(for_python, call["arguments"]))
        if isinstance(expected, dict):
            assert isinstance(call["result"], dict), call["written"]
        else:
            assert call["result"] == expected, call["written"]


# The gallery caches no results, so that it cannot pass without calculating.
@pytest.mark.parametrize("name", [name for name in SHIPPED if name != GALLERY])
def test_a_shipped_workbook_recalculates_to_its_cached_values(folder, seen, name):
    calculated = seen["books"][name]["calculated"]
    cached = openpyxl.load_workbook(folder / name, data_only=True)
    found, expected = {}, {}
    for sheet in openpyxl.load_workbook(folder / name):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            array = getattr(cell.value, "ref", cell.coordinate)
            if "XLC_WHY" not in getattr(cell.value, "text", cell.value):
                for part in flat(cached[sheet.title][array]):
                    place = f"{sheet.title}!{part.coordinate}"
                    found[place] = calculated[sheet.title][part.row - 1][part.column - 1]
                    # Cached numbers may come from another machine's libraries, and are rounded.
                    expected[place] = in_calc(part.value, rel=1e-6)
    assert found or "forms" in name
    assert {place: cell for place, cell in found.items() if cell != expected[place]} == {}


def test_the_gallery_passes(seen):
    book = openpyxl.load_workbook(ROOT / GALLERY, data_only=True)
    ((sheet, address),) = book.defined_names["overall"].destinations
    cell = book[sheet][address.replace("$", "")]
    assert cell.value != "PASS"
    assert seen["books"][GALLERY]["calculated"][sheet][cell.row - 1][cell.column - 1] == "PASS"


@pytest.mark.parametrize("name", [name for name, formula in registry().items() if not formula.volatile])
def test_each_function_gives_its_published_example(seen, name):
    example = registry()[name].example
    found = seen["books"]["examples"]["calculated"][name][0][0]
    assert found == in_calc(flat(example.expected)[0], rel=example.tolerance)


@pytest.mark.parametrize(("row", "text"), list(enumerate(ANSWERED)))
def test_cells_reach_the_function_as_written(seen, row, text):
    expected = python_gives(*ANSWERED[text])
    assert not isinstance(expected, dict)
    assert seen["books"]["edited"]["calculated"]["Answered"][row][0] == expected


@pytest.mark.parametrize(("row", "text"), list(enumerate(REFUSED)))
def test_a_refusal_is_a_true_error_which_xlc_why_explains(seen, row, text):
    # The messages are those of the 1904 workbook, before which the server was ended.
    error, message = REFUSED[text]
    for book in ("edited", "1904"):
        assert seen["books"][book]["calculated"]["Refused"][row][0] == {"error": error}
    assert any(message in str(line[0]) for line in seen["books"]["why"]["calculated"]["Why"])


def test_xlc_why_follows_an_edit_on_a_hard_recalculation(seen):
    assert "confidence: 77 is not a fraction" in seen["books"]["why"]["calculated again"]["Why"][0][0]


def test_an_array_formula_shows_a_table_and_a_bad_row_spoils_its_own_cell(seen):
    rows = seen["books"]["edited"]["calculated"]["Arrays"]
    assert [row[:2] for row in rows[:3]] == [
        list(map(in_calc, row)) for row in registry()["GUMBEL_FIT"](WALLS)[:3]
    ]
    first, second, last = (python_gives("GUMBEL_POF", WALLS, limit) for limit in (1.3, 1.1, 1.4))
    assert [row[3] for row in rows] == [first, second, {"error": "#VALUE!"}, "", last]
    assert rows[0][5] == {"error": "#VALUE!"}


def test_the_answer_for_one_filled_cell_is_not_repeated_beside_the_blank_ones(seen):
    rows = seen["books"]["edited"]["calculated"]["Arrays"]
    expected = [python_gives("GUMBEL_POF", WALLS, 0.8), "", {"error": "#N/A"}]
    assert [row[9] for row in rows[:3]] == rows[0][11:14] == expected


@pytest.mark.parametrize(("stage", "walls"), [("calculated", WALLS), ("edited", [NEW_WALL, *WALLS[1:]])])
def test_a_chain_of_calls_reads_no_stale_cell(seen, stage, walls):
    chain = [1.0]
    for _ in range(calc_cases.CHAIN):
        chain.insert(0, 1 + registry()["GUMBEL_POF"](walls, chain[0]) / 4)
    assert flat(seen["books"]["edited"][stage]["Chain"]) == pytest.approx(chain, rel=1e-12)


def test_changing_an_input_changes_the_result_to_what_methods_gives(seen):
    before, after = (seen["books"]["edited"][stage]["Answered"][0][0] for stage in ("calculated", "edited"))
    assert after == pytest.approx(gumbel_exact.ucl(gumbel.fit([NEW_WALL, *WALLS[1:]]), 0.8, 0.95), rel=1e-12)
    assert after > 2 * before


def test_changing_the_refinery_bundles_required_wall_changes_its_ucl(seen):
    sheet, address = bundle_edit()[1]
    row, column = coordinate_to_tuple(address.replace("$", ""))
    before, after = (
        seen["books"]["bundle"][stage][sheet][row - 1][column - 1] for stage in ("calculated", "edited")
    )
    readings = refinery_readings()
    assert after == pytest.approx(
        gumbel_exact.ucl(gumbel.fit(readings[max(readings)]), NEW_WALL, 0.95), rel=1e-9
    )
    assert after != pytest.approx(before, rel=0.01)


def test_saving_keeps_the_bare_name(folder):
    assert openpyxl.load_workbook(folder / "saved.xlsx")["Answered"]["A4"].value == "=GUMBEL_UCL(walls,0.8)"


def test_the_users_own_macro_still_calculates(seen):
    assert seen["books"]["own"]["calculated"]["Sheet"] == [[42]]


def test_one_server_runs_and_ends_with_libreoffice(seen):
    assert len(seen["servers"]) == 1
    assert seen["servers left"] == []


def test_installing_while_libreoffice_runs_is_refused(seen):
    assert "LibreOffice is running. Close all its windows" in seen["while running"]


@pytest.mark.parametrize("book", ["edited", "1904"])
def test_dates_go_in_and_come_out_right_in_either_date_system(seen, book):
    # 2.5 mm in hand at 0.25 mm a year, from 1 March 2024.
    assert [row[7] for row in seen["books"][book]["calculated"]["Arrays"][:2]] == ["2034-03-01", "2029-03-01"]
