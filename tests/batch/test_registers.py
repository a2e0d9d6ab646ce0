"""A register through the nights. A wall of 3 mm is under the limit, and one of 9 mm is sound."""

from pathlib import Path

import pytest

from tests.batch.nights import OUT, by_tag, night, read, redone, register, reports, statuses, write
from xlcorrosion.batch import intake, job

pytestmark = pytest.mark.usefixtures("scratch")


def test_each_circuit_has_its_reports_and_the_file_holds_the_most_urgent():
    register(A=9, B=3, C=9.1)
    assert "3 assets in 1 file: 1 act, 2 ok" in night()
    assert reports() == ["register.json", "register/A.json", "register/B.json", "register/C.json"]
    assert read("assets/register.json") == read("assets/register/B.json")
    assert by_tag()["A"]["files"] == ["register.csv"]
    register(A=3, B=9, C=9.1)
    night()
    assert read("assets/register.json")["tag"] == "A"


def test_a_changed_circuit_redoes_its_own_report_alone_even_if_it_moves_the_rows_below():
    path = register(A=9, B=9, C=9)
    assert [redone(), redone()] == [3, 0]
    register(A=9, B=8.9, C=9)
    assert redone() == 1
    write(path.name, path.read_text("utf-8").replace("A,1,2024", "A,1,2022-01-01,9.5\nA,1,2024"))
    assert redone() == 1
    kept = read("plan.json")
    night("--force")
    assert read("plan.json") == kept


def test_a_report_that_names_a_cell_is_redone_when_the_cell_moves():
    register(A=9, B="1.2.3")
    assert "D7" in night(code=1)
    assert statuses() == {"B": "error", "A": "ok"}
    register(A=9, A2=9, B="1.2.3")
    assert redone(code=1) == 2
    assert "D9" in by_tag()["B"]["reason"]


def test_an_idle_night_reads_nothing_and_a_register_is_read_once(monkeypatch):
    def pieces_of(*arguments, real=intake.pieces_of):
        calls.append(arguments)
        return real(*arguments)

    calls = []
    monkeypatch.setattr(intake, "pieces_of", pieces_of)
    register(A=9, B=9, C=9)
    night()
    night(day="2024-01-02")
    assert len(calls) == 1


def test_a_broken_register_leaves_its_assets_stale_and_nothing_is_redone_when_it_is_back():
    register(A=9, B=3)
    night()
    write("register.csv", "")
    for _ in range(2):
        assert "1 stale act" in night(code=1)
        assert statuses() == {"B": "stale act", "A": "stale ok"}
        assert "the file is empty" in by_tag()["A"]["problems"][0]
        assert read("assets/register.json")["status"] == "error"
    register(A=9, B=3)
    assert redone() == 0
    assert statuses() == {"B": "act", "A": "ok"}
    assert read("assets/register.json")["tag"] == "B"


@pytest.mark.parametrize("name", ["register.csv", "b"])
def test_a_circuit_that_an_export_leaves_out_stays_until_it_is_retired(name):
    register(A=9, B=3, C=9)
    night()
    register(A=9, C=9)
    assert "no longer lists B" in night()
    assert statuses() == {"B": "stale act", "A": "ok", "C": "ok"}
    assert redone("--retire", name) == 0
    assert statuses() == {"A": "ok", "C": "ok"}
    assert "register/B.json" not in reports()


def test_a_register_that_shrinks_to_one_circuit_and_grows_again_doubles_nothing():
    for walls in ({"A": 9, "B": 3}, {"A": 9}, {"A": 9, "B": 3}):
        register(**walls)
        night()
        assert by_tag().keys() == {"A", "B"}
    assert reports() == ["register.json", "register/A.json", "register/B.json"]


def test_giving_a_site_or_renaming_the_file_doubles_nothing():
    path = register(A=9, B=3)
    night()
    night("--set", "Site=North")
    assert statuses() == {"B": "act", "A": "ok"}
    path.rename("site/new.csv")
    night("--set", "Site=North")
    assert statuses() == {"B": "act", "A": "ok"}
    assert reports() == ["new.json", "new/A.json", "new/B.json"]


def test_any_tag_gives_a_name_of_its_own_inside_the_folder():
    register(**{"../up": 9, "A/1": 9, "A:1": 3, "CON": 9, "x": 9, "y" * 300: 9})
    write("register/x.csv", "Required wall,4 mm\n\nLocation,Date,Wall (mm)\n1,2024-01-01,3\n")
    night()
    assets = read("plan.json")["assets"]
    assert [read(each["reports"]["json"])["status"] for each in assets] == [each["status"] for each in assets]
    assert len({each["reports"]["json"].casefold() for each in assets}) == 7
    assert {Path(each["reports"]["json"]).parent for each in assets} == {Path("assets/register")}


def test_a_run_that_is_stopped_keeps_the_circuits_that_it_finished(monkeypatch):
    def judge(asset, day, real=job.judge):
        if asset.tag == "C":
            raise KeyboardInterrupt
        return real(asset, day)

    register(A=9, B=9, C=9, D=9)
    night()
    register(A=3, B=9, C=3, D=3)
    with monkeypatch.context() as patch:
        patch.setattr(job, "judge", judge)
        night(code=None)
    assert read("assets/register/A.json")["status"] == "act"
    assert redone() == 2
    assert statuses() == {"A": "act", "C": "act", "D": "act", "B": "ok"}
    assert not list(OUT.rglob("*.partial"))
