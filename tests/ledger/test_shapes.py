"""Figures in sentences, tallies, checklists and legends. Each verdict follows from the file, by hand."""

import pytest

from tests.ledger.files import EARLY, LATE, TODAY
from tests.support import write_workbook
from xlcorrosion import assess

HEAD = ["CML", "Nominal (mm)", "T-min (mm)", EARLY, LATE]
BODY = [[f"P-{at}", 8.2, 3.4, 8.1 - at / 10, round(7.9 - at / 10, 1)] for at in range(4)]
BUNDLE = [
    ["Nominal wall (mm)", 2.11],
    ["Required wall (mm)", 1.05],
    ["In service", EARLY.replace(year=2008)],
    ["Inspection date", LATE],
    ["Tubes", 30],
    [],
    ["Tube", "Wall loss (%)"],
    *([at + 1, 4 + at % 9] for at in range(30)),
]


@pytest.fixture
def asked(tmp_path):
    def run(sheets):
        found = assess(write_workbook(tmp_path / "A.xlsx", sheets), TODAY)
        codes = [each.code for each in found.questions if each.effect != "inform"]
        assert found.verdict.status == ("no_verdict" if codes else "ok")
        return codes

    return run


def beside(name, values):
    return {"UT": [[*HEAD, name], *([*row, value] for row, value in zip(BODY, values, strict=True))]}


@pytest.mark.parametrize(
    ("text", "matters"),
    [
        ("Thinnest spot between points 2.9 mm", True),
        ("Punto más delgado 2,9mm", True),
        ('Underside reads 0.115"', True),
        ("Pit 4.8 mm deep at the shoe", True),
        ("Retirement thickness is now 7.8 mm", True),
        ("Pit 0.5 mm deep", False),
        ("Last time 7.7 mm", False),
        ("Minimum 3.4 mm", False),
        ("Structural minimum 2.5 mm", False),
        ("Corrosion allowance 3 mm, 5 mm probe", False),
        ("Moved 2 mm from the weld", False),
        ("Readings under 3 mm shall be repeated", False),
        ("Rate 1.1 mm/yr in the sister unit", False),
        ("Any leak is to be reported", False),
        ("Coverage 80 %", False),
        ("One of the 1,188 points that were read this year", False),
        ("Scanned around the point and got 2.9 near the weld", True),
        ("The line was running at about 2.9 bar that day", False),
        ("Read as section 3.2 of the procedure says", False),
        ("No pitting, blistering or bulging was observed", False),
        ("焊缝发现裂纹", True),
        ("未发现裂纹", False),
        ("Rejected", True),
        ("Not rejected", False),
    ],
)
def test_a_sentence_matters_in_a_row_or_under_the_table(asked, text, matters):
    assert bool(asked(beside("Anotace", [None, text, None, None]))) == matters
    assert bool(asked({"UT": [HEAD, *BODY, [], [text]]})) == matters


@pytest.mark.parametrize(
    ("name", "values", "matters"),
    [
        ("Hloubka", [0, 0.3, 4.9, 0], True),
        ("Hloubka", [0, 0.3, 0.2, 0], False),
        ("Rezerva (mm)", [4.5, 4.4, 4.3, 4.2], False),
        ("Rezerva (mm)", [4.5, 4.4, 2.3, 4.2], True),
        ("Odecet (palce)", [0.31, 0.3, 0.11, 0.29], True),
    ],
)
def test_numbers_beside_a_wide_table(asked, name, values, matters):
    assert bool(asked(beside(name, values))) == matters


@pytest.mark.parametrize(("header", "matters"), [("Finding", False), ("Repaired", True)])
def test_a_checklist_is_read_with_its_answers(asked, header, matters):
    checks = [["Item", "Check", header], [1, "Leaks", "No"], [2, "Cracks at nozzles", "None"]]
    assert bool(asked({"UT": [HEAD, *BODY], "Visual": checks})) == matters


@pytest.mark.parametrize(("key", "matters"), [("Red", False), ("*", True)])
def test_a_legend_reports_nothing_unless_it_is_a_footnote(asked, key, matters):
    rows = [HEAD, *BODY, [], ["Legend"], ["CML", "Monitoring location"], [key, "Leaking"]]
    assert bool(asked({"UT": rows})) == matters


def test_a_calibration_and_a_signature_are_no_readings(asked):
    wedge = [["Step", "Block thickness (mm)", "Measured (mm)"], [1, 2.5, 2.51], [2, 5, 5]]
    assert not asked(
        {"Calibration": wedge, "UT": [HEAD, *BODY, [], ["Inspector:", "Level II"], ["Signed:", LATE]]}
    )


def test_a_revision_in_a_title_hides_nothing(asked):
    assert asked({"UT": [HEAD, *BODY], "Nozzles rev 2": [["Bod", "Hodnota (mm)"], ["N1", 7.5], ["N2", 2.9]]})


@pytest.mark.parametrize("deep", [0, 3])
def test_a_tally_stands_for_its_classes(asked, deep):
    tally = [["Class", "Count"], ["0-20 %", 90], ["21-60 %", 0], ["> 60 %", deep], ["Total", 90 + deep]]
    assert bool(asked({"Tubes": BUNDLE, "Summary": tally})) == bool(deep)


@pytest.mark.parametrize(("worst", "matters"), [(4, False), (71, True)])
def test_a_list_with_its_own_limit_is_judged_by_it(asked, worst, matters):
    rows = [[f"S{at}", value, 32] for at, value in enumerate([2, 3, worst, 1, 3])]
    assert (
        bool(asked({"UT": [HEAD, *BODY], "Level": [["Station", "Tilt (mm)", "Allowable (mm)"], *rows]}))
        == matters
    )


def test_walls_that_are_all_under_their_minimum_are_not_within_a_limit(asked):
    rows = [[f"N{at}", value, 3.4] for at, value in enumerate([2.9, 3.0, 2.8, 3.1, 2.7])]
    assert asked({"UT": [HEAD, *BODY], "More": [["Bod", "Hodnota (mm)", "Min allowed (mm)"], *rows]})


@pytest.mark.parametrize(("equipment", "tag"), [("Olympus 38DL Plus", "A"), ("V-204", "V-204")])
def test_a_gauge_is_no_tag(tmp_path, equipment, tag):
    path = write_workbook(tmp_path / "A.xlsx", {"UT": [["Equipment", equipment], [], HEAD, *BODY]})
    assert assess(path, TODAY).tag == tag
