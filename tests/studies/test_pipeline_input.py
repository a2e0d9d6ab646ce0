"""Lists as vendors deliver them. Expected values are read off the rows that each test writes."""

from datetime import date, time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.studies.lists import GROWING, HEADERS, PIPE, assessed, codes, column, listed, loss, result
from tests.support import TODAY, assess_rows
from xlcorrosion.report.html import render_html
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.pipeline.records.features import Sort, sort_of
from xlcorrosion.studies.pipeline.records.properties import carry

NO_WALL = PIPE | {"Nominal wall": None}


def test_near_misses_are_never_read_and_wall_and_joint_are_carried_down(tmp_path):
    rows = [
        [
            *("J. no.", "Joint length [ft]", "t [in]", "Remaining wall [in]", "log dist. [ft]", "event"),
            *("Dent depth [%]", "Depth + Tolerance [%]", "Depth [in]", "depth [%]", "length [in]", "o'clock"),
        ],
        [10, 40, 0.25, None, 0, "GirthWeld"],
        [None, 40, None, 0.2, 10, "Cluster", 1, 30, 0.051, 20, 2, time(6, 30)],
        [20, 40, 0.5, None, 40, "GirthWeld"],
        [None, 40, None, 0.4, 50, "EXT ML", 1, 30, 0.1, None, 1, "12:15"],
    ]
    found = assessed(tmp_path, {"List": rows}, NO_WALL | {"MAOP": "800 psi"})
    assert column(found, "wall_mm") == [6.35, 12.7]
    assert column(found, "depth_mm") == pytest.approx([1.27, 2.54])
    assert column(found, "length_mm") == [50.8, 25.4]
    assert column(found, "distance_m") == [3.048, 15.24]
    assert (column(found, "joint"), column(found, "clock_hours")) == (["10", "20"], [6.5, 0.25])


def test_portuguese(tmp_path):
    rows = [["Distância (km)", "Evento", "Profundidade (mm)", "Comprimento (mm)"], [1.5, "Corrosão", 2, 30]]
    found = assessed(tmp_path, {"Lista": [*rows, [1.6, "Válvula"]]}, PIPE)
    assert (column(found, "distance_m"), column(found, "depth_mm")) == ([1500], [2])


def test_a_wall_is_not_carried_past_an_unreadable_one_nor_through_a_sorted_list(tmp_path):
    headers = [*HEADERS, "Wall (mm)"]
    rows = [[*loss(1, 20, 30), 9.5], [2, "Weld", None, None, "6..4"], loss(3, 20, 30)]
    assert result(assessed(tmp_path, {"List": [headers, *rows]}, PIPE))["rows"]["unreadable"] == 1
    rows = [[*loss(90, 40, 30), 9.5], loss(50, 30, 30), [*loss(10, 20, 30), 6.4]]
    (row,) = result(assessed(tmp_path, {"List": [headers, *rows]}, NO_WALL))["unreadable"]
    assert (row["row"], "order of distance" in row["reason"]) == (3, True)


@given(st.lists(st.sampled_from([None, 6.4, 9.5]), min_size=1, max_size=12), st.randoms())
def test_shuffling_a_list_never_gives_a_row_another_wall(walls, chance):
    walls = np.array([7.1, *walls], dtype=float)
    distance = 12.0 * np.arange(len(walls))
    order = chance.sample(range(len(walls)), len(walls))
    shuffled = carry(walls[order], distance[order])
    assert ((shuffled == carry(walls, distance)[order]) | np.isinf(shuffled)).all()


@pytest.mark.parametrize(
    ("row", "why"),
    [
        (loss(2, "1.2.3", 30), "not a number"),
        (loss(2, None, 30), "Depth is not given"),
        (loss(2, 20, None), "Length is not given"),
        (loss(None, 20, 30), "Distance is not given"),
        (loss(2, 120, 30), "deeper than the wall"),
        (loss(2, 20, -30), "negative"),
        ([2, "XQ7", 20, 30], "not a known feature"),
        ([2, "Dent with metal loss", 20, 30], "its own assessment"),
    ],
)
def test_an_unreadable_row_is_named_and_withholds_ok(tmp_path, row, why):
    found = listed(tmp_path, [[0, "Valve"], loss(1, 20, 30), row])
    study = result(found)
    assert study["rows"] == {"total": 3, "assessed": 1, "not_metal_loss": 1, "unreadable": 1}
    assert (study["unreadable"][0]["row"], why in study["unreadable"][0]["reason"]) == (4, True)
    assert found.verdict.status == ("act" if why == "deeper than the wall" else "no_verdict")


def test_a_deep_defect_calls_for_action_even_without_its_length(tmp_path):
    assert listed(tmp_path, [loss(1, 20, 30), loss(2, 88, None)]).verdict.status == "act"


def test_settings_name_unknown_features(tmp_path):
    names = {"Metal loss features": "XQ7, XQ8", "Other features": "ZZ"}
    study = result(listed(tmp_path, [[1, "XQ7", 20, 30], [2, "ZZ", 20, 30]], **names))
    assert study["rows"] == {"total": 2, "assessed": 1, "not_metal_loss": 1, "unreadable": 0}


@pytest.mark.parametrize(
    ("settings", "row", "why"),
    [
        ({"Diameter": "6.4 mm", "Nominal wall": "406.4 mm"}, loss(1, 20, 30), "swapped"),
        ({"Grade": None, "SMYS": "42000 MPa"}, loss(1, 20, 30), "psi"),
        ({"MAOP": "940 MPa"}, loss(1, 20, 30), "MAOP"),
        ({"Design factor": "72"}, loss(1, 20, 30), "0.72"),
        ({"Grade": "X99"}, loss(1, 20, 30), "X99"),
        ({"Model error mean": "1.1"}, loss(1, 20, 30), "Model error SD"),
        ({"Inspection date": "2031-01-01"}, loss(1, 20, 30), "future"),
        ({}, loss(1, 120, 30), "deeper than the wall"),
        ({}, loss(1, 0.35, 30), "fraction"),
    ],
)
def test_refusals_name_the_cause(tmp_path, settings, row, why):
    found = listed(tmp_path, [row], **settings)
    assert found.verdict.status == "error"
    assert why in found.verdict.reason


def test_a_maop_set_outside_the_file_replaces_the_vendor_s(tmp_path):
    rows = [[*HEADERS, "Evaluation pressure (MPa)"], [*loss(1, 20, 30), 3.25]]
    (theirs,) = column(assessed(tmp_path, {"List": rows}, PIPE | {"MAOP": None}), "erf")
    assert column(assessed(tmp_path, {"List": rows}, PIPE), "erf") == [pytest.approx(2 * theirs)]


def test_only_a_defect_wholly_under_a_whole_repair_is_repaired(tmp_path):
    rows = [[10, "Start Sleeve"], loss(10.5, 20, 100), loss(10.95, 20, 100), [11, "End Sleeve"]]
    rows += [[20, "Start Repair Marker"], loss(20.5, 20, 100), [21, "End Repair Marker"]]
    rows += [[30, "Start Sleeve"], loss(30.5, 20, 100), loss(35, 20, 100)]
    rows += [[40, "Area Start Composite Wrap"], loss(40.5, 20, 100), [41, "Area End Composite Wrap"]]
    rows += [[50, "Sleeve", None, 1000], loss(50.5, 20, 100)]
    rows += [[60, "Start Sleeve"], loss(200, 20, 100), [900, "End Sleeve"]]
    found = listed(tmp_path, rows)
    assert column(found, "repaired") == [True, False, False, False, False, True, True, False]
    assert sum("sleeve or wrap" in warning for warning in found.warnings) == 2
    assert column(listed(tmp_path, rows, **{"Distance marks": "centre"}), "repaired")[1]


@pytest.mark.parametrize("name", ["Heat shrink sleeve", "Start Recoat", "Start Casing", "Tape wrap start"])
def test_coatings_are_not_repairs(name):
    assert sort_of(name) is Sort.FITTING


def run(depth, start=0):
    return [HEADERS, loss(start + 1, depth, 30), loss(start + 900, depth, 30)]


def test_the_latest_run_is_assessed_and_dated_by_the_summary(tmp_path):
    summary = [["Start Date", "ILI Vendor"], [date(2015, 5, 6), "A"], [date(2022, 2, 23), "B"]]
    sheets = {"Summary": summary, "ILI 2022": run(30), "ILI 2015": run(20)}
    found = assessed(tmp_path, sheets, PIPE)
    assert (column(found, "depth_ratio"), result(found)["run"]["date"]) == ([0.3, 0.3], "2022-02-23")
    assert result(found)["run"]["not_assessed"] == ["ILI 2015"]
    assert column(assessed(tmp_path, sheets, PIPE | {"Run": "2015"}), "depth_ratio") == [0.2, 0.2]


def test_runs_in_one_table_are_told_by_their_dates(tmp_path):
    rows = [[*loss(1, 30, 30), date(2022, 2, 23)], [*loss(2, 31, 30), date(2022, 2, 24)]]
    rows += [[*loss(1, 20, 30), date(2015, 5, 6)]]
    assert column(assessed(tmp_path, {"List": [[*HEADERS, "Date"], *rows]}, PIPE), "row") == [2, 3]


def test_runs_in_no_known_order_are_refused(tmp_path):
    sheets = {"First": run(20), "Other": run(30)}
    assert '"Run"' in assessed(tmp_path, sheets, PIPE).verdict.reason
    assert column(assessed(tmp_path, sheets, PIPE | {"Run": "other"}), "sheet") == ["Other"] * 2


@pytest.mark.parametrize("names", [("North", "South"), ("2022 A", "2022 B"), ("km 1999", "km 2000")])
def test_sections_of_one_run_are_all_assessed(tmp_path, names):
    found = assessed(tmp_path, dict(zip(names, (run(20), run(30, 1000)), strict=True)), PIPE)
    assert column(found, "depth_ratio") == [0.2, 0.2, 0.3, 0.3]


def test_tubes_with_a_length_and_diameter_are_still_tubes(tmp_path):
    rows = [["Tube", "Wall (mm)", "Length (mm)", "Diameter (mm)", "Grade"]]
    rows += [[tube, 1.5 + tube / 50, 6000, 19, "A179"] for tube in range(1, 9)]
    assert [table.layout.key for table in assess_rows(tmp_path, rows).tables] == ["tubes"]
    assert not any("pipeline" in problem.message for problem in assess_rows(tmp_path, rows).problems)


def test_an_old_run_never_stands_in_for_a_newer_one_that_was_not_read(tmp_path):
    summary = [["Start Date", "ILI Vendor"], [date(2015, 5, 6), "A"], [date(2022, 2, 23), "B"]]
    sheets = {"Summary": summary, "2015": run(20), "2022": [row[:3] for row in run(30)]}
    assert "23 February 2022" in assessed(tmp_path, sheets, PIPE).verdict.reason


@pytest.mark.parametrize(
    ("name", "settings", "count"), [("2007", {"Grade": "X65", "MAOP": "1160 psi"}, 711), ("2015", {}, 1768)]
)
def test_the_vendors_older_runs(field_data, name, settings, count):
    """Each count is that of the rows to which the vendor gives a depth."""
    found = assess(field_data / "ili_three_runs.xlsx", TODAY, settings | {"Run": name, "Diameter": "24 in"})
    study = result(found)
    assert (study["rows"]["assessed"], study["rows"]["unreadable"]) == (count, 0)
    assert [each["disagreements"] for each in study["vendor"]] == ([] if name == "2007" else [[], []])


@pytest.mark.parametrize(("rate", "status"), [("0.7 mm/year", "plan"), ("0.6 mm/year", "no_verdict")])
def test_a_run_with_no_date_is_judged_by_the_time_left_at_the_run(tmp_path, rate, status):
    """A short pit has 10 % of a 6.4 mm wall to go: 0.91 years at 0.7 mm a year, and 1.07 at 0.6."""
    found = listed(tmp_path, [loss(10, 70, 5)], **{"Corrosion rate": rate, "Inspection date": None})
    assert (found.verdict.status, found.verdict.due, codes(found)) == (status, None, ["no-inspection-date"])


def test_the_report_on_a_run_with_a_rate_and_no_date_says_how_it_is_ranked(tmp_path):
    page = render_html(listed(tmp_path, [loss(10, 70, 5)], **{"Inspection date": None}))
    assert "the run has no date" in page.casefold()
    assert "by the time that they take to reach a limit" in page


def test_serial_numbers_under_feature_are_no_names_but_repeated_codes_are_refused(tmp_path):
    assert column(listed(tmp_path, [[10, 1, 20, 50], [20, 2, 30, 50]]), "distance_m") == [10, 20]
    coded = listed(tmp_path, [[10, 1, 20, 50], [20, 2, 30, 50], [30, 2, 30, 50]])
    assert "not a known feature" in str(coded.problems[0])


@pytest.mark.parametrize("header", ["Comments", "Ereignis / Bemerkung"])
def test_features_are_found_by_their_values_under_any_header(tmp_path, header):
    rows = [
        [0, "Weld"],
        [4, "MELO-CORR", 17, 32],
        [15, "crack / at long. weld", 45, 180],
        [19, "dent", 2, 210],
    ]
    found = assessed(
        tmp_path, {"List": [[HEADERS[0], header, *HEADERS[2:]], *rows, loss(27, 21, 40)]}, GROWING
    )
    assert (column(found, "distance_m"), column(found, "kind", "damage")) == ([4, 27], ["crack", "dent"])
    assert codes(found) == ["crack"]


def test_remarks_on_defects_are_not_taken_for_features(tmp_path):
    rows = [[1, "near girth weld", 20, 30], [9, "at bend", 25, 30], [20, None, 85, 30]]
    found = assessed(tmp_path, {"List": [[HEADERS[0], "Comments", *HEADERS[2:]], *rows]}, GROWING)
    assert (len(column(found, "row")), found.verdict.status) == (3, "act")


def test_a_second_column_explains_a_bare_anomaly(tmp_path):
    rows = [[1, "Anomaly", 20, 30, "Corrosion"], [9, "Anomaly", 2, 90, "Dent"], [12, "Weld"]]
    found = assessed(tmp_path, {"List": [[*HEADERS, "Klasse"], *rows]}, GROWING)
    assert (column(found, "row"), found.verdict.status) == ([2], "ok")
