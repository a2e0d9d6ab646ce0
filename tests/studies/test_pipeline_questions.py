"""Lists that must not come out as a plain OK. The 85 % defects are past B31G's limit of 80 %."""

import pytest

from tests.studies.lists import GROWING, HEADERS, PIPE, assessed, codes, listed, loss, result
from xlcorrosion.model.verdict import Status
from xlcorrosion.report.json import render_json


@pytest.mark.parametrize(
    "name", ["Sleeve removed", "Proposed sleeve", "Temporary wrap", "Concrete sleeve", "Weld wrap"]
)
def test_a_sleeve_that_holds_no_pressure_repairs_nothing(tmp_path, name):
    assert listed(tmp_path, [[10, name, None, 1000], loss(10.2, 85, 100)]).verdict.status is Status.ACT


def test_a_repair_that_turns_the_verdict_is_warned_of(tmp_path):
    found = listed(tmp_path, [[10, "Sleeve", None, 1000], loss(10.2, 85, 100)])
    assert found.verdict.status is Status.OK
    assert "confirm the repair: row 3" in render_json(found)


@pytest.mark.parametrize(
    "row",
    [[2, "Anomaly near weld", 60, 300], [2, "Pipe mill anomaly", 85, 300], loss(2, 60, 0.3), loss(2, 60, 0)],
)
def test_a_deep_feature_that_was_not_judged_leaves_no_verdict(tmp_path, row):
    assert listed(tmp_path, [loss(1, 20, 30), row]).verdict.status is Status.NO_VERDICT


def test_megapascals_given_as_psi_are_warned_of(tmp_path):
    assert "check its unit" in render_json(listed(tmp_path, [loss(1, 20, 30)], MAOP="6.5 psi"))
    assert "check its unit" not in render_json(listed(tmp_path, [loss(1, 20, 30)]))


@pytest.mark.parametrize(("wall", "warned"), [(9.5, True), (6.4, False)])
def test_a_thicker_wall_taken_from_another_defect_is_warned_of(tmp_path, wall, warned):
    rows = [[*HEADERS, "Wall (mm)"], [0, "GW", None, None, 6.4], [*loss(1, 20, 30), wall], loss(2, 20, 30)]
    assert ("carried-wall" in codes(assessed(tmp_path, {"List": rows}, PIPE), "inform")) is warned


LINE = GROWING | {"Diameter": "24 in", "Grade": "X65", "MAOP": "70 bar", "Nominal wall": "10 mm"}
MILD = [loss(10, 20, 30), loss(20, 25, 40)]


@pytest.mark.parametrize(
    ("extra", "rows", "expected"),
    [
        ([], [[40, "Corrosion under coating", None, 200]], "unsized-feature"),
        ([], [[40, "Anomaly", None, 200]], "unsized-feature"),
        ([], [[40, "Leak"]], "unsized-feature"),
        ([], [[40, "Corrosion coupon", None, 200], [50, "Leak detector"], [60, "Road", None, 9000]], None),
        ([], [[40, "Mill anomaly", 75, 400]], "other-feature-deep"),
        ([], [[40, "Mill anomaly", 15, 400], [50, "Dent", 4, 400]], None),
        ([], [[50, "Dent", 7, 400]], "deep-dent"),
        ([], [[19.9, "Dent", 1, 400]], "dent-with-loss"),
        ([], [[40, "SCC colony", 10, 50]], "crack"),
        ([], [[39.9, "Sleeve", None, 900], [40, "Crack", 30, 50]], None),
        (["Dent depth (%)"], [[40, "Metal loss", 20, 50, 1.5]], "dent-with-loss"),
        (["Depth (mm)"], [[40, "Metal loss", 8.5, 50, 8.5]], "depths-disagree"),
        (["Depth (mm)"], [[40, "Metal loss", 30, 50, 3]], None),
        (["Comment"], [[40, "Metal loss", 30, 50, "Associated with dent"]], "damage-in-comment"),
        (["Comment"], [[40, "Girth weld", None, None, "Possible crack"]], "damage-in-comment"),
        (["Comment"], [[40, "Metal loss", 30, 50, "Leak found here"]], "leak-reported"),
        (["Comment"], [[40, "Metal loss", 30, 50, "No dent or crack"]], None),
        # By modified B31G, 40 % by 50 mm bursts at 161 bar, which is an ERF of 0.60; 6 mm of wall is left.
        (["Mod B31G Pburst (bar)"], [[40, "Metal loss", 40, 50, 140]], "vendor-more-urgent"),
        (["Mod B31G Pburst (bar)"], [[40, "Metal loss", 40, 50, 160]], None),
        (["ERF"], [[40, "Metal loss", 40, 50, 0.9]], "vendor-more-urgent"),
        (["ERF"], [[40, "Metal loss", 40, 50, 0.61]], None),
        (["Psafe (bar)"], [[40, "Metal loss", 40, 50, 80]], "vendor-more-urgent"),
        (["Psafe (bar)"], [[40, "Metal loss", 40, 50, 116]], None),
        (["Remaining wall (mm)"], [[40, "Metal loss", 40, 50, 4]], "vendor-more-urgent"),
        (["Remaining wall (mm)"], [[40, "Metal loss", 40, 50, 5.9]], None),
    ],
)
def test_what_a_row_leaves_open(tmp_path, extra, rows, expected):
    found = assessed(tmp_path, {"List": [HEADERS + extra, *MILD, *rows]}, LINE)
    assert expected in codes(found) if expected else found.verdict.status is Status.OK


@pytest.mark.parametrize(
    ("name", "answer"), [("Sleeve to be installed", None), ("Sleeve?", None), ("Bend", "Yes?")]
)
def test_a_doubtful_repair_is_none(tmp_path, name, answer):
    rows = [[*HEADERS, "Repaired"], [39.9, name, None, 1000], [*loss(40, 85, 300), answer]]
    assert assessed(tmp_path, {"List": rows}, LINE).verdict.status is Status.ACT


@pytest.mark.parametrize(("last", "expected"), [(10, ["blank-at-change"]), (15, [])])
def test_a_gap_where_the_wall_changes(tmp_path, last, expected):
    rows = [[*HEADERS, "Wall (mm)"], [*MILD[0], 15], MILD[1], [*loss(90, 20, 30), last]]
    assert codes(assessed(tmp_path, {"List": rows}, LINE)) == expected


def test_an_earlier_section_is_not_an_earlier_run(tmp_path):
    sheets = {"2024": [HEADERS, loss(900, 85, 30), loss(990, 20, 9)], "2025": [HEADERS, *MILD]}
    assert "not-covered-by-run" in codes(assessed(tmp_path, sheets, LINE))
    assert assessed(tmp_path, sheets, LINE | {"Run": "2025"}).verdict.status is Status.OK


def test_modified_b31g_above_x70_is_warned_of(tmp_path):
    assert codes(listed(tmp_path, MILD, Grade="X80"), "inform") == ["grade-above-x70"]
    assert codes(listed(tmp_path, MILD, Grade="X70"), "inform") == []


def check(found, status, *words):
    assert status in (None, found.verdict.status)
    told = " ".join(each.sentence() for each in found.questions)
    assert [word for word in words if word not in told] == []


@pytest.mark.parametrize(
    ("row", "status", "words"),
    [
        (loss(3, 25, 30), "ok", ()),
        (loss(3, 0.85, 30), "no_verdict", ("C4", "a fraction")),
        (loss(2, 22, 30), "ok", ("row 4", "twice")),
        (loss(3, "<10", 30), "ok", ("taken at that figure (row 4)",)),
        (loss(3, ">80", 30), "act", ("C4",)),
        (loss(3, "> 80 %", 30), "act", ("C4",)),
        (loss(3, 100, 30), "act", ()),
        (loss(3, ">40", 30), "no_verdict", ("C4",)),
        (loss(3, "<90", 30), "no_verdict", ("C4",)),
    ],
)
def test_suspect_depths(tmp_path, row, status, words):
    check(listed(tmp_path, [loss(1, 20, 30), loss(2, 22, 30), row]), status, *words)


def test_bounds_on_depth(tmp_path):
    assert result(listed(tmp_path, [loss(1, "<10", 30)]))["defects"][0]["depth_ratio"] == pytest.approx(0.1)
    assert "over 80 %" in listed(tmp_path, [loss(1, ">80", 30)]).verdict.reason
    sleeved = [loss(1, 20, 30), [10, "Sleeve", None, 1000], loss(10.2, ">80", 100)]
    check(listed(tmp_path, sleeved), "no_verdict")


def test_suspect_walls_and_lengths(tmp_path):
    rows = [[*HEADERS, "Wall (mm)"], [*loss(1, 20, 30), 6.4], [*loss(2, 20, 30), 64]]
    check(assessed(tmp_path, {"List": rows}, PIPE), None, "E3")
    check(
        listed(tmp_path, [loss(1, 20, 1.2), loss(2, 20, 2.5)]),
        "no_verdict",
        "D2",
        "inches given as millimetres",
    )
