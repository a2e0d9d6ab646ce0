"""Settings and their sources. Expected values are those written into each file."""

import pytest

from tests.reading.books import problems, read, read_rows
from tests.support import write_workbook

TABLE = [["Wall (mm)"], [1.5], [1.6], [1.7]]


def required(book):
    assert not book.problems
    return book.study_settings["tubes"]["required_wall"]


@pytest.mark.parametrize(
    "row",
    [
        ["Required wall (mm)", 0.762],
        ["Required wall", "0.762 mm"],
        ["Required wall:", 0.03, "in"],
        ["Required wall = 30 mil"],
        ["Espessura mínima admissível (mm)", "0,762"],
    ],
)
def test_a_setting_stands_above_its_table_or_on_its_own_sheet(tmp_path, row):
    assert required(read_rows(tmp_path, [row, [], *TABLE])).value == 0.762
    apart = write_workbook(tmp_path / "E-102.xlsx", {"Asset": [row], "Readings": TABLE})
    assert required(read(apart)).value == 0.762


def test_the_later_source_wins_and_is_named(tmp_path):
    rows = [["Required wall (mm)", 0.5], [], *TABLE]
    found = [required(read_rows(tmp_path, rows))]
    for name, value in [("xlcorrosion.toml", 0.6), ("E-101.toml", 0.7), ("E-101.xlsx.toml", 0.8)]:
        (tmp_path / name).write_text(f'"Required wall" = "{value} mm"\n', encoding="utf-8")
        found.append(required(read_rows(tmp_path, rows)))
    found.append(required(read_rows(tmp_path, rows, **{"required wall": "0.9 mm"})))
    assert [(each.value, str(each.place)) for each in found] == [
        (0.5, "E-101.xlsx, sheet Readings, B1"),
        (0.6, "xlcorrosion.toml"),
        (0.7, "E-101.toml"),
        (0.8, "E-101.xlsx.toml"),
        (0.9, "--set"),
    ]


def test_two_values_for_one_limit_are_refused(tmp_path):
    rows = [["Required wall (mm)", 0.5], ["Required wall (mm)", 0.8], [], *TABLE]
    (problem,) = problems(read_rows(tmp_path, rows))
    assert "B2: Required wall is 0.8 mm here but 0.5 mm" in problem


def test_a_mistyped_name_does_not_pass_unseen(tmp_path):
    (warning,) = read_rows(tmp_path, [["Requierd wall (mm)", 0.5], [], *TABLE]).warnings
    assert 'if it is "Required wall"' in warning
    (tmp_path / "E-101.toml").write_text('"Requierd wall" = "0.8 mm"', encoding="utf-8")
    assert problems(read_rows(tmp_path, TABLE)) == [
        'E-101.toml: "Requierd wall" is not a setting; is it "Required wall"?'
    ]


def test_a_confidence_of_95_is_refused_with_a_hint(tmp_path):
    (problem,) = problems(read_rows(tmp_path, [["Confidence", 95], [], *TABLE]))
    assert "write 95 % or 0.95" in problem


def test_broken_toml_is_a_problem_of_that_file(tmp_path):
    (tmp_path / "E-101.toml").write_text("Required wall = 0.8 mm", encoding="utf-8")
    (problem,) = problems(read_rows(tmp_path, TABLE))
    assert problem.startswith("E-101.toml: this is not valid TOML")
