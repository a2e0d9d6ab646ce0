"""Synthetic files laid out as contractors send them. Each expects what was written into it."""

from datetime import date

import openpyxl
import pytest

from tests.support import write_workbook
from xlcorrosion.studies.asset import assess

EARLY, MIDDLE, LATE = date(2018, 3, 15), date(2022, 4, 20), date(2025, 5, 14)
BUNDLE = [
    ["Nominal wall (mm)", 2.11],
    ["Required wall (mm)", 0.8],
    ["In service", date(2016, 1, 1)],
    ["Inspection date", LATE],
    [],
]
WALLS = [2.02, 1.98, 2.05, 1.91, 2.0, 2.03, 1.96, 2.01, 1.99, 2.04, 1.94, 2.06]
TUBES = [*BUNDLE, ["Tube", "Min wall (mm)"], *([at, wall] for at, wall in enumerate(WALLS, start=1))]
MISSION = [["Mission time", "1000 h"], ["Allowed probability", "50 %"], []]


@pytest.fixture
def assessed(tmp_path):
    def run(rows, **settings):
        return assess(write_workbook(tmp_path / "A.xlsx", {"Data": rows}), date(2025, 6, 1), settings)

    return run


def status(found):
    return found.verdict.status.value


@pytest.mark.parametrize(
    "label",
    [
        "Tubes plugged",
        "Total tubes inspected",
        "No. of defects",
        "Standard deviation (mm)",
        "Tubos tamponados",
    ],
)
def test_a_tally_is_not_a_tube(assessed, label):
    found = assessed([*TUBES, [], [label, 2]])
    assert status(found) == "ok"
    assert found.tables[0].numbers("wall").tolist() == WALLS


@pytest.mark.parametrize("label", ["Leakers", "21-40% loss"])
def test_an_unknown_tally_withholds_ok(assessed, label):
    found = assessed([*TUBES, [], [label, 2]])
    assert status(found) == "no_verdict"
    assert f'"{label}" was read as a tube' in found.verdict.reason


def test_the_least_is_read_under_a_band_of_walls(tmp_path):
    head = [["Tube", "Wall (mm)"], [None, "Nominal", "Min", "Max"]]
    body = [[at, 2.11, wall, 2.2] for at, wall in enumerate(WALLS)]
    path = write_workbook(tmp_path / "B.xlsx", {"Data": [*BUNDLE, *head, *body]})
    book = openpyxl.load_workbook(path)
    book["Data"].merge_cells("B6:D6")
    book.save(path)
    assert assess(path).tables[0].numbers("wall").tolist() == WALLS


@pytest.mark.parametrize(
    "head", ["May 2025", "mai/25", "05/2025", "2025-05", "2025 survey", "Wall 2025 (mm)"]
)
def test_a_survey_with_no_day_takes_its_first(assessed, head):
    found = assessed([["CML", "t min (mm)", EARLY, MIDDLE, head], ["A", 3, 7, 6.8, 2.5]], Units="SI")
    assert status(found) == "act"
    assert found.tables[0].dates("date")[-1] in (date(2025, 1, 1), date(2025, 5, 1))
    assert "date-assumed" in [each.code for each in found.questions]


def test_a_previous_reading_is_one_of_the_history(assessed):
    head = ["CML", "t min (mm)", "Date", "Thickness (mm)"]
    long = assessed([head, ["A", 3, MIDDLE, 7], ["A", 3, LATE, 4]])
    beside = assessed([[*head, "Previous date", "Previous thickness (mm)"], ["A", 3, LATE, 4, MIDDLE, 7]])
    assert (status(beside), beside.verdict) == ("plan", long.verdict)
    undated = assessed([[*head, "Previous thickness (mm)"], ["A", 3, LATE, 4, 7]])
    assert "Previous date" in undated.verdict.reason


def test_a_minimum_beside_the_measured_wall_is_not_the_wall(assessed):
    head = ["Ponto", "Data", "Espessura mínima (mm)", "Espessura encontrada (mm)"]
    rows = [head, ["P1", MIDDLE, 3.2, 7], ["P1", LATE, 3.2, 3.1]]
    found = assessed(rows)
    assert found.tables[0].numbers("wall").tolist() == [7, 3.1]
    assert any(head[2] in each and "Required wall" in each for each in found.warnings)
    assert status(assessed(rows, **{"Required wall column": head[2]})) == "act"


def test_a_record_by_year_is_read_and_its_bare_total_doubted(assessed):
    rows = [
        *MISSION,
        ["Year", "Operating hours", "Failures"],
        *([2020 + at, 7000 + at, 1] for at in range(4)),
    ]
    assert status(assessed(rows)) == "ok"
    assert "sum of the others" in assessed([*rows, [None, 28006, 4]]).verdict.reason


def test_hours_as_text_with_a_lone_point_are_in_doubt(assessed):
    rows = [["Vida (horas)"], ["3.895"], ["12.400"], ["950"], ["7.215"]]
    assert "Decimal mark" in assessed(rows).verdict.reason
    assert assessed(rows, **{"Decimal mark": "comma"}).tables[0].numbers("life")[0] == 3895


def test_a_setting_of_1000_h_is_a_value_and_not_a_unit(assessed):
    found = assessed([*MISSION, ["Hours", "Failures"], [7000, 1], [5000, 1]])
    assert "mission time of 1,000 h" in found.verdict.reason


def test_figures_under_a_mean_are_not_specimens(assessed):
    strengths = [310, 395, 342, 367, 351]
    body = [[at, each] for at, each in enumerate(strengths, start=1)]
    found = assessed([["Specimen", "Strength (MPa)"], *body, [], ["Mean", 353], ["CV (%)", 8.9], ["n", 5]])
    assert found.tables[0].numbers("strength").tolist() == strengths


@pytest.mark.parametrize(("head", "said"), [(None, "no header"), ("Latest", "Latest")])
def test_numbers_beside_the_walls_are_not_dropped_silently(assessed, head, said):
    found = assessed([["CML", "t min (mm)", EARLY, MIDDLE, head], ["A", 3, 7, 6.8, 2.5]], Units="SI")
    assert any(said in each for each in found.warnings)


@pytest.mark.parametrize(("head", "expected"), [("UT result (mm)", "no_verdict"), ("OD (mm)", "ok")])
def test_a_later_survey_under_an_unknown_header_is_not_passed_over(tmp_path, head, expected):
    first = [["CML", "Date", "t min (mm)", "Wall (mm)"], ["A", EARLY, 3, 7], ["A", MIDDLE, 3, 6.9]]
    later = [["CML", "Date", "t min (mm)", head], ["A", LATE, 3, 2.5]]
    path = write_workbook(tmp_path / "A.xlsx", {"2022": first, "2025": later})
    assert status(assess(path, date(2025, 6, 1))) == expected


@pytest.mark.parametrize(
    ("head", "other"), [("Strength (MPa)", "950"), ("Strength (MPa)", 950), ("Resistência (MPa)", "1.100")]
)
def test_a_lone_point_is_in_doubt_where_the_file_gives_cause(assessed, head, other):
    rows = [[head], ["1.200"], [other], ["1.050"], ["1.310"]]
    assert "Decimal mark" in assessed(rows).verdict.reason
    assert assessed(rows, **{"Decimal mark": "comma"}).tables[0].numbers("strength")[0] == 1200


def test_an_english_wall_to_a_thousandth_is_read_as_written(assessed):
    found = assessed([["CML", "Date", "Wall (in)"], [101, MIDDLE, "1.200"], [101, LATE, "1.150"]])
    assert found.tables[0].numbers("wall").tolist() == pytest.approx([30.48, 29.21])


def followed(found):
    return {each.name: each for each in found.sections[0].findings.locations}


@pytest.mark.parametrize("head", [["CML", "Position"], ["Ponto", "Posição"]])
def test_a_fast_position_does_not_hide_behind_a_thin_one(assessed, head):
    rows = [
        [*head, "Date", "Wall (mm)", "t min (mm)"],
        ["A", "Top", MIDDLE, 5, 4],
        ["A", "Bottom", MIDDLE, 9],
        ["A", "Top", LATE, 5],
        ["A", "Bottom", LATE, 5.1],
    ]
    found = assessed(rows)
    assert status(found) == "plan"
    bottom = followed(found)["A / Bottom"]
    assert (bottom.rate, bottom.required) == (pytest.approx(3.9 / (LATE - MIDDLE).days * 365.25), 4)
    assert "no position" in assessed([*rows, ["A", None, EARLY, 9]]).verdict.reason


def test_the_position_of_the_thinnest_does_not_split_a_history(assessed):
    rows = [["CML", "Position", "Date", "Wall (mm)"], ["A", "Top", MIDDLE, 7], ["A", "Bottom", LATE, 6]]
    assert list(followed(assessed(rows))) == ["A"]


@pytest.mark.parametrize("mark", ["yes", MIDDLE])
def test_positions_are_renewed_together(assessed, mark):
    history = ((EARLY, 4), (MIDDLE, 9), (LATE, 8))
    body = [["A", at, when, wall] for when, wall in history for at in ("Top", "Bottom")]
    body[2].append(mark)
    found = followed(assessed([["CML", "Position", "Date", "Wall (mm)", "Replaced"], *body]))
    assert [[reading.wall for reading in each.readings] for each in found.values()] == [[9, 8], [9, 8]]


@pytest.mark.parametrize(
    ("label", "expected"),
    [("Min 1", "act"), ("MAX-02", "act"), ("Min", "no_verdict"), ("Min 2025", "no_verdict")],
)
def test_a_numbered_location_is_not_a_summary(assessed, label, expected):
    rows = [["CML", "t min (mm)", MIDDLE, LATE], ["A", 3, 7, 6.9], [label, 3, 7, 2.5]]
    assert status(assessed(rows, Units="SI")) == expected


def test_a_location_named_once_is_carried_down(assessed):
    head = ["Circuit", "CML", "Date", "Wall (mm)", "t min (mm)"]
    body = [["L1", "A", MIDDLE, 7, 3], [None, None, LATE, 6.9], ["L1", "B", EARLY, "n/a"]]
    found = assessed([head, *body, [None, None, MIDDLE, 6], [None, None, LATE, 5]])
    walls = {name: [reading.wall for reading in each.readings] for name, each in followed(found).items()}
    assert walls == {"A": [7, 6.9], "B": [6, 5]}
    assert any("the one above them: 3" in each for each in found.warnings)


def test_points_take_the_location_and_limit_above_them(assessed):
    body = [["A", 1, 3, 7, 6.9], [None, 2, None, 7, 6.8], ["B", 1, 4, 7, 6.7], [None, 2, None, 7, 6.6]]
    found = followed(assessed([["CML", "Point", "t min (mm)", MIDDLE, LATE], *body], Units="SI"))
    limits = {name: each.required for name, each in found.items()}
    assert limits == {"A / 1": 3, "A / 2": 3, "B / 1": 4, "B / 2": 4}


@pytest.mark.parametrize(
    "body",
    [
        [["A", LATE, 7], [None, LATE, 6]],
        [["A", MIDDLE, 7], [], [None, LATE, 6]],
        [["A", MIDDLE, 7], ["B", MIDDLE, 7], [None, LATE, 6], ["B", LATE, 6]],
    ],
)
def test_a_name_that_may_be_forgotten_is_not_carried_down(assessed, body):
    assert "no location" in assessed([["CML", "Date", "Wall (mm)"], *body]).verdict.reason


@pytest.mark.parametrize(
    ("title", "cell"),
    [(["Date:", LATE], "B1"), (["Data: 14/05/2025"], "A1"), (["Client:", "X", "Date:", LATE], "D1")],
)
def test_a_bare_date_is_named_and_not_used(assessed, title, cell):
    found = assessed([title, [], ["CML", "Wall (mm)"], ["A", 7]])
    assert status(found) == "error"
    assert f"{cell} was not used" in found.verdict.reason
    assert '"Inspection date"' in found.verdict.reason
    bundle = assessed([title, *(row for row in TUBES if row[:1] != ["Inspection date"])])
    assert status(bundle) == "no_verdict"
    assert any(f"{cell} was not used" in each for each in bundle.warnings)


def gridded(head, *extra):
    rest = len(head) - 1 - len(extra)
    body = [["A", MIDDLE, 4, 5, *[9] * rest, *extra], ["A", LATE, 4, 5, *[5.1] * rest, *extra]]
    return [["CML", "Date", "t min (mm)", *head], *body]


@pytest.mark.parametrize("head", [["0°", "90°", "180°", "270°"], list("NESW"), ["Top", "Bottom"]])
@pytest.mark.parametrize("unit", ["", " (mm)"])
def test_each_column_of_a_grid_is_a_position(assessed, head, unit):
    found = assessed(gridded([each + unit for each in head]), Units="US" if unit else "SI")
    assert status(found) == "plan"
    walls = {name: [reading.wall for reading in each.readings] for name, each in followed(found).items()}
    assert walls == {f"A / {each}": [5, 5] if each == head[0] else [9, 5.1] for each in head}


def test_a_grid_is_read_under_a_band_of_walls(tmp_path):
    head, *body = gridded(["Thickness (mm)", None])
    path = write_workbook(tmp_path / "B.xlsx", {"Data": [head, [None] * 3 + ["0°", "180°"], *body]})
    book = openpyxl.load_workbook(path)
    book["Data"].merge_cells("D1:E1")
    book.save(path)
    assert list(followed(assess(path, date(2025, 6, 1)))) == ["A / 180°", "A / 0°"]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (gridded(["N", "E"]), "no column for Wall"),
        (gridded(["0°", "90°", "0°", "90°"]), "no column for Wall"),
    ],
)
def test_a_doubtful_grid_is_refused(assessed, rows, said):
    assert said in assessed(rows, Units="SI").verdict.reason


def test_a_thinner_column_beside_a_grid_or_a_wall_is_asked_about(assessed):
    beside_grid = assessed(gridded(["Top", "Bottom", "Weld"], 2.5), Units="SI")
    assert any('"Weld" was not read' in each for each in beside_grid.warnings)
    rows = [["CML", "Date", "t min (mm)", "Wall", "Top", "Bottom"], ["A", MIDDLE, 4, 9, 9, 8.9]]
    assert status(assessed([*rows, ["A", LATE, 4, 8.9, 8.9, 3.5]], Units="SI")) == "no_verdict"
