"""Night after night on one output folder. The yardstick for a cached run is a forced one."""

import errno
import os
import re
import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest
from filelock import FileLock
from openpyxl import load_workbook

from tests.batch.nights import OUT, in_this_process, night, plan, read, survey, verdict
from xlcorrosion.batch import night as runner
from xlcorrosion.batch import planning
from xlcorrosion.batch.finding import STATE_FILE
from xlcorrosion.batch.state import load_state
from xlcorrosion.resources import WORKBOOKS

FROZEN = Path(__file__).parents[1] / "frozen" / "state_1.jsonl"
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="9"></svg>'
LIVES = "Life (days)\n" + "\n".join(map(str, range(2000, 4000, 200)))
LIFE = "Current age,100 days\nAllowed probability,10 %\n"
WALLS = "Date,Wall (mm)\n" + "".join(f"2026-03-01,{wall}\n" for wall in (1.9, 1.95, 2.0, 1.85, 1.92, 1.97))
SURVEY = "Location,Date,Wall (mm)\nA,2020-01-01,10\nA,2026-01-01,9\n"
DATED = {
    "tubes": f"Required wall,0.8 mm\nNominal wall,2.1 mm\nIn service,2020-01-01\n\n{WALLS}",
    "life": f"{LIFE}Inspection date,2026-06-01\n\n{LIVES}",
    "life with no date": f"{LIFE}\n{LIVES}",
    "failure_rate": "Date,Hours,Failures\n2026-01-01,9000,1\n2028-01-01,9000,2\n",
    "pipeline": "Diameter,500 mm\nNominal wall,10 mm\nGrade,X52\nMAOP,5 MPa\nCorrosion rate,0.9 mm/year\n"
    "Inspection date,2026-06-01\n\nDistance (m),Depth (%),Length (mm)\n10,55,40\n",
    "thickness+life": f"Required wall,4 mm\n{LIFE}Inspection date,2026-06-01\n\n{SURVEY}\n\n{LIVES}",
}


@pytest.fixture(autouse=True)
def _site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)
    survey("a.csv")
    survey("unit/b.csv", 8.5)


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def redone(*options, **more):
    return int(re.search(r"\((\d+) redone", night(*options, **more))[1])


def record(name):
    return next(each for each in load_state(OUT.absolute()).records.values() if each.name == name)


def test_only_what_changed_is_redone(monkeypatch):
    assert [redone(), redone(), redone("--force")] == [2, 0, 2]
    before = Path("site/a.csv").stat()
    os.utime(survey("a.csv", 9.1), ns=(before.st_atime_ns, before.st_mtime_ns))
    assert redone() == 1
    write("site/unit/xlcorrosion.toml", 'Logo = "logo.svg"')
    assert redone() == 1
    assert "logo.svg cannot be opened" in read("assets/unit/b.json")["warnings"][-1]
    for width in (8, 9):
        write("site/unit/logo.svg", LOGO.format(width))
        assert redone() == 1
    write("site/a.toml", 'Tag = "P-1"')
    assert redone() == 1
    (OUT / "assets/a.json").unlink()
    write(OUT / "assets/unit/b.json", "{}")
    assert redone() == 2
    assert [redone("--set", "Site=North"), redone("--set", "Site=North"), redone()] == [2, 0, 2]
    for style in ("p {}", "b {}"):
        write("mine/own.css", style)
        assert [redone("--templates", "mine"), redone("--templates", "mine")] == [2, 0]
    night()
    monkeypatch.setattr(runner, "__version__", "99")
    assert [redone(), redone("--format", "xlsx"), redone()] == [2, 2, 0]


@pytest.mark.parametrize("case", DATED)
def test_a_cached_run_equals_a_forced_one_on_any_day(case):
    """Walks across both ends of every span, forwards and then backwards."""
    paths = ["E.csv"]
    write("E.csv", DATED[case])

    def compare(day):
        night("--force", "--out", "forced", paths=paths, day=str(day), code=None)
        night(paths=paths, day=str(day), code=None)
        assert read("assets/E.json") == read("assets/E.json", Path("forced"))
        if not read("assets/E.json")["problems"]:
            assert verdict(plan()["E.csv"]) == verdict(read("assets/E.json"))
        return record("E.csv").holds

    start = date(2027, 1, 1)
    for step, end in ((1, "last"), (-1, "first")):
        edge = getattr(compare(start), end)
        for _ in range(3):
            if edge in (date.min, date.max):
                break
            compare(edge)
            edge = getattr(compare(edge + timedelta(step)), end)
    compare(date(2060, 6, 1))
    assert read("assets/E.json")["studies"].keys() == set(case.split(" ")[0].split("+"))


def test_statuses_move_on_the_right_days_and_nothing_is_redone_between():
    Path("site/unit/b.csv").unlink()
    night()
    due = date.fromisoformat(plan()["a.csv"]["due"])
    steps = [
        (-366, "ok", 0),
        (-365, "plan", 1),
        (0, "plan", 0),
        (1, "act", 1),
        (900, "act", 0),
        (-400, "ok", 1),
    ]
    for days, status, count in steps:
        assert redone(day=str(due + timedelta(days))) == count
        assert plan()["a.csv"]["status"] == read("assets/a.json")["status"] == status


def test_a_stale_no_verdict_with_a_date_ages_but_never_to_ok():
    """B has no required wall. A is due at API 570's five-year cap, on 1 January 2029."""
    rows = "A,2020-01-01,10,4\nA,2024-01-01,9,4\nB,2020-01-01,10,\nB,2024-01-01,9,\n"
    Path("site/a.csv").write_text(f"Location,Date,Wall (mm),Required wall (mm)\n{rows}", encoding="utf-8")
    night()
    Path("site/a.csv").write_bytes(b"")
    for day, status in [("2024-03-01", "no_verdict"), ("2028-06-01", "plan"), ("2030-01-01", "act")]:
        night(day=day, code=1)
        assert plan()["a.csv"]["status"] == read("assets/a.json")["last_verdict"]["status"] == status


def test_a_results_workbook_takes_the_look_of_the_site():
    """The site's company reaches even a file that cannot be read. Paper size 1 is Letter in ECMA-376."""
    Path("site/xlcorrosion.toml").write_text('Company = "Acme"\n"Paper size" = "Letter"', encoding="utf-8")
    Path("site/a.csv").write_bytes(b"")
    night("--format", "xlsx", code=1)
    summary = load_workbook(OUT / "assets/a.xlsx")["Summary"]
    assert any("Acme" in str(value) for row in summary.values for value in row)
    assert summary.page_setup.paperSize == 1


def test_the_plan_tells_same_named_changes_apart_and_says_what_error_counts():
    night()
    survey("north/a.csv")
    Path("site/a.csv").write_bytes(b"")
    night("--format", "html", day="2024-02-01", code=1)
    page = (OUT / "index.html").read_text(encoding="utf-8")
    assert "north/a.csv" in page.split('id="changes"')[1].split("</section>")[0]
    assert "<strong>0</strong><small>Not assessed, and no earlier verdict" in page


def test_a_broken_file_keeps_its_last_verdict_which_still_ages():
    night()
    night(day="2024-02-01")
    good = plan()["a.csv"]
    Path("site/a.csv").write_bytes(b"")
    for day, status in [("2024-03-01", "ok"), ("2028-06-01", "plan"), ("2030-01-01", "act")]:
        log = night(day=day, code=1)
        assert "marked stale" in log
        assert f"1 stale {status}" in log
        assert "1 error" not in log
        entry, report = plan()["a.csv"], read("assets/a.json")
        assert verdict(entry) == verdict(report["last_verdict"]) == (status, good["due"], good["reason"])
        assert (report["status"], entry["stale"], entry["stale_since"]) == ("error", True, "2024-02-01")
    survey("a.csv")
    night(day="2030-01-01")
    assert not plan()["a.csv"]["stale"]


def test_protected_and_half_copied_workbooks_cost_themselves_alone():
    whole = next(WORKBOOKS.glob("examples/*.xlsx")).read_bytes()
    Path("site/half.xlsx").write_bytes(whole[: len(whole) // 2])
    Path("site/secret.xlsx").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600))
    Path("site/~$half.xlsx").write_bytes(b"owner")
    log = night(code=1)
    assert "password-protected" in log
    assert "4 files: 2 error, 2 ok" in log
    statuses = {name: entry["status"] for name, entry in plan().items()}
    assert statuses == {"half.xlsx": "error", "secret.xlsx": "error", "a.csv": "ok", "unit/b.csv": "ok"}


@pytest.mark.parametrize("trouble", ["locked", "changed while being read"])
def test_a_passing_trouble_is_tried_again(trouble, monkeypatch):
    def read_bytes(path, real=Path.read_bytes):
        if path.name == "a.csv" and trouble == "locked":
            raise PermissionError(errno.EACCES, "Permission denied")
        content = real(path)
        if path.name == "a.csv":
            survey("a.csv", 9.2)
        return content

    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", read_bytes)
        assert trouble in night(code=1)
    assert redone() == 1
    assert plan()["a.csv"]["status"] == "ok"


def test_a_report_held_open_is_named_not_linked_and_retried(monkeypatch):
    def replace(path, target, real=Path.replace):
        if target.name == "a.json":
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(path, target)

    night()
    survey("a.csv", 3.0)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace)
        assert "open in another program" in night(code=1)
    assert plan()["a.csv"]["status"] == "act"
    assert "assets/a.json" not in str(plan()["a.csv"])
    assert redone() == 1
    assert "assets/a.json" in str(plan()["a.csv"])


def test_a_full_disk_leaves_whole_files_and_the_next_run_finishes(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    night()
    survey("a.csv", 3.0)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert "No space left" in night(code=1)
    assert plan()["a.csv"]["status"] == read("assets/a.json")["status"] == "ok"
    assert redone() == 1
    assert plan()["a.csv"]["status"] == read("assets/a.json")["status"] == "act"


def test_a_template_that_fails_hides_neither_the_plan_nor_a_call_for_action():
    survey("a.csv", 3.0)
    write("mine/base.html", "{{ no_such_value }}")
    write("mine/plan/index.html", "{{ no_such_value }}")
    assert "no_such_value" in night("--templates", "mine", "--format", "html", code=1)
    assert "needs action" in (OUT / "index.html").read_text(encoding="utf-8")


def test_a_format_left_out_is_removed_once_it_is_out_of_date():
    night("--format", "json,xlsx")
    survey("a.csv", 3.0)
    night()
    assert [path.name for path in OUT.rglob("assets/**/*.xlsx")] == ["b.xlsx"]


def test_a_namesake_that_arrives_later_overwrites_nothing():
    night()
    Path("site/a.tsv").write_text(survey("x.csv", 3.0).read_text("utf-8").replace(",", "\t"), "utf-8")
    Path("south").mkdir()
    Path("site/x.csv").rename("south/a.csv")
    night()
    night(paths=["south"])
    files = {path.relative_to(OUT).as_posix(): read(path, Path())["file"] for path in OUT.rglob("a*.json")}
    assert files == {
        "assets/a.json": "a.csv",
        "assets/a.tsv.json": "a.tsv",
        "assets/south/a.json": "south/a.csv",
    }


def test_a_file_that_has_gone_is_listed_until_it_is_retired():
    night()
    write(OUT / "assets/a.pdf", "somebody's own")
    assert "still there" in night("--retire", "a.csv", code=1)
    Path("site/a.csv").unlink()
    assert '--retire "a.csv"' in night()
    assert plan()["a.csv"]["missing"]
    assert (OUT / "assets/a.json").exists()
    night(day="2030-01-01")
    assert plan()["a.csv"]["status"] == "act"
    night("--retire", "a.csv")
    assert list(plan()) == ["unit/b.csv"]
    assert [path.name for path in OUT.glob("assets/a.*")] == ["a.pdf"]


def test_an_unreachable_or_empty_site_keeps_its_plan():
    night()
    Path("site").rename("away")
    for message in ("cannot be reached", "no workbook in it"):
        assert message in night(code=1)
        assert [(each["status"], each["stale"]) for each in plan().values()] == [("ok", True)] * 2
        Path("site").mkdir(exist_ok=True)
    Path("site").rmdir()
    Path("away").rename("site")
    assert redone() == 0
    assert not any(each["stale"] for each in plan().values())


def test_one_file_reported_into_a_site_leaves_the_others_be():
    night()
    survey("unit/c.csv")
    assert redone(paths=["site/unit/b.csv", "site/unit/c.csv"]) == 1
    assert {name: each["stale"] for name, each in plan().items()} == dict.fromkeys(
        ["a.csv", "unit/b.csv", "unit/c.csv"], False
    )


def test_output_folders_are_never_inputs():
    night("--out", "site/a.csv report", "--format", "xlsx", paths=["site/a.csv"])
    for _ in range(2):
        night("--out", "site", "--format", "xlsx")
        assert sorted(plan(Path("site"))) == ["a.csv", "unit/b.csv"]
    write("site/unit/plan.xlsx", "somebody's own")
    assert "where the plan is written" in night("--out", "site/unit", paths=["site/unit"], code=2)


@pytest.mark.parametrize("moved", [["site"], ["reports"], ["site", "reports"]])
def test_moved_folders_still_work(moved):
    night()
    Path("new").mkdir()
    site, out = (shutil.move(name, f"new/{name}") if name in moved else name for name in ("site", "reports"))
    assert redone("--out", out, paths=[site]) == 0
    assert len(plan(Path(out))) == 2


def test_a_second_run_is_refused():
    night()
    with FileLock(OUT / runner.LOCK_FILE):
        assert "another run" in night(code=2)


def test_changes_are_counted_from_the_previous_run_and_survive_an_idle_rerun(monkeypatch):
    def render_plan(shown, *others, real=planning.render_plan):
        plans.append(shown)
        return real(shown, *others)

    plans = []
    monkeypatch.setattr(planning, "render_plan", render_plan)
    night()
    survey("a.csv", 3.0)
    night()
    before = read("plan.json")
    (OUT / "plan.json").unlink()
    night()
    assert read("plan.json") == before
    night(day="2024-01-02")
    changes = [[(each.file, each.previous.status) for each in shown.changes] for shown in plans]
    assert changes == [[], [("a.csv", "ok")], [("a.csv", "ok")], []]


def test_a_state_file_of_version_1_is_still_read():
    shutil.rmtree("site/unit")
    OUT.mkdir()
    shutil.copy(FROZEN, OUT / STATE_FILE)
    assert "was damaged" not in night(day="2030-01-01")
    gone = plan()["unit/b.csv"]
    assert (gone["status"], gone["missing"], gone["stale_since"]) == ("act", True, "2024-01-01")


@pytest.mark.parametrize(
    ("damage", "count"),
    [
        (lambda _: b"", 2),
        (lambda _: b"\xff[\n7\n", 2),
        (lambda content: content[:-40], 1),
        (lambda content: content.replace(b'"assets/a.json"', b'"assets/../../site/a.csv"'), 1),
    ],
)
def test_a_damaged_state_file_is_named_and_what_is_left_is_used(damage, count):
    night()
    (OUT / STATE_FILE).write_bytes(damage((OUT / STATE_FILE).read_bytes()))
    output = night()
    assert "was damaged" in output
    assert f"({count} redone" in output
    assert "was damaged" not in night()


def test_a_state_file_from_a_newer_version_is_left_alone():
    write(OUT / STATE_FILE, '{"version": 3}\n')
    assert "newer xlcorrosion" in night(code=2)
    assert [path.name for path in OUT.iterdir()] == [STATE_FILE]
