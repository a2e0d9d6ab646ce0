"""What the ledger asks of unread cells, and that each remedy works. Verdicts follow from the files."""

from datetime import date

import pytest

from tests.ledger.files import EARLY, LATE, TODAY
from tests.support import write_workbook
from xlcorrosion import assess

HEAD = ["CML", "Date", "Wall (mm)"]
BODY = [[1, EARLY, 7.1], [1, LATE, 7.0], [2, EARLY, 6.6], [2, LATE, 6.5]]
SETTINGS = {"Code": "API 510", "Required wall": "3.3 mm"}


@pytest.fixture
def assessed(tmp_path):
    def run(sheets, names=(), decisions=(), **settings):
        site = {
            "Names": [["Name", "Means"], *names],
            "Decisions": [["Tag", "Item", "Decision", "Date", "Until", "Approved by", "Reason"], *decisions],
        }
        write_workbook(tmp_path / "xlcorrosion.xlsx", site)
        return assess(write_workbook(tmp_path / "A.xlsx", sheets), TODAY, SETTINGS | settings)

    return run


def beside(name, values):
    return {"Data": [[*HEAD, name], *([*row, value] for row, value in zip(BODY, values, strict=True))]}


def codes(found):
    return [each.code for each in found.questions if each.effect == "withhold"]


def test_an_unknown_limit_withholds_and_keeps_the_date_until_it_is_named(assessed):
    sheets = beside("Granica (mm)", [3.3, 3.3, 6.55, 6.55])
    found, plain = assessed(sheets), assessed({"Data": [HEAD, *BODY]})
    assert (found.verdict.status, found.verdict.due) == ("no_verdict", plain.verdict.due)
    (question,) = (each for each in found.questions if each.effect == "withhold")
    assert (question.code, str(question.place)) == ("unread-numbers", "A.xlsx, sheet Data, D1")
    assert assessed(sheets, [["Granica", "Required wall"]]).verdict.status == "act"
    ignored = assessed(sheets, [["Granica", "ignore"]])
    assert ignored.verdict == plain.verdict
    assert [each.rule for each in ignored.ledger] == ["Ignored, as the site's names say"]


@pytest.mark.parametrize(
    ("name", "values", "rule"),
    [
        ("Granica (mm)", [2.0] * 4, "would make nothing more urgent"),
        ("Nennwand (mm)", [7.11] * 4, "Not plausible"),
        ("Ubytek (mm)", [0.9, 1.0, 1.4, 1.5], "Follows from the columns"),
        ("Zapas (mm)", [3.8, 3.7, 3.3, 3.2], "Follows from the columns"),
        ("Rozmiar", [6, 6, 4, 4], "Not plausible"),
        ("Lp", [1, 2, 3, 4], "Numbering"),
        ("Ciepło (°C)", [5.5, 3.1, 2.2, 6.0], "In a unit"),
        ("Corrosion allowance (mm)", [3.0] * 4, None),
        ("Kontroler", ["A", "B", "A", "B"], "Labels or text"),
    ],
)
def test_a_harmless_column_is_listed_with_its_rule(assessed, name, values, rule):
    found = assessed(beside(name, values))
    assert found.verdict.status == "ok"
    assert rule is None or rule in found.ledger[0].rule


@pytest.mark.parametrize(
    ("name", "values", "code"),
    [
        ("Ponownie", [None, None, None, 3.1], "unread-numbers"),
        (None, [7.2, 7.1, 6.7, 3.1], "unread-numbers"),
        ("Szybkość (mm/year)", [None, 0.02, None, 0.9], "own-result"),
        ("Termin", [None, date(2031, 5, 19), None, date(2027, 5, 19)], "own-result"),
        ("Uwagi", [None, None, None, "pinhole at 6 o'clock"], "reported-damage"),
        ("Leak", ["No", "No", "No", "Yes"], "reported-damage"),
    ],
)
def test_a_column_that_could_matter_is_a_question(assessed, name, values, code):
    assert codes(assessed(beside(name, values))) == [code]


def test_labels_that_part_two_histories_are_asked_about_and_then_split(assessed):
    body = [["K1", 1, date(2013, 3, 1), 8.2], ["K1", 1, LATE, 8.0]]
    body += [["K2", 1, date(2011, 3, 1), 8.25], ["K2", 1, date(2015, 3, 1), 8.15]]
    sheets = {"Data": [["Obwód", *HEAD], *body]}
    assert codes(assessed(sheets)) == ["pooled-groups"]
    found = assessed(sheets, [["Obwód", "Tag"]])
    assert (found.tag, found.verdict.status) == ("K2", "act")


def test_an_unread_sheet_of_walls_is_asked_about_until_it_is_ignored(assessed):
    sheets = {"Data": [HEAD, *BODY], "Króćce": [["Nazwa", "Pomiar"], ["N1", 6.9], ["N2", 2.9]]}
    assert codes(assessed(sheets)) == ["unread-numbers"]
    assert assessed(sheets, [["Króćce", "ignore"]]).verdict.status == "ok"


def test_a_copy_of_the_readings_for_a_chart_is_harmless(assessed):
    assert assessed({"Data": [HEAD, *BODY], "Chart": [row[1:] for row in BODY]}).verdict.status == "ok"


def test_a_review_closes_a_question_until_its_cells_change(assessed):
    sheets = beside("Comments", [None, None, None, "clamp fitted"])
    (question,) = (each for each in assessed(sheets).questions if each.effect == "withhold")
    review = [["A", question.reference, "reviewed", date(2026, 6, 1), None, "Integrity engineer", "Seen"]]
    assert assessed(sheets, decisions=review).verdict.status == "ok"
    changed = beside("Comments", [None, "second clamp", None, "clamp fitted"])
    assert codes(assessed(changed, decisions=review)) == ["reported-damage"]


def test_a_review_cannot_stand_in_for_a_missing_reading(assessed):
    sheets = {"Data": [HEAD, *BODY, [3, LATE, None]]}
    (question,) = (each for each in assessed(sheets).questions if each.effect == "withhold")
    review = [["A", question.reference, "reviewed", date(2026, 6, 1), None, "Integrity engineer", "Seen"]]
    found = assessed(sheets, decisions=review)
    assert (found.verdict.status, codes(found)) == ("no_verdict", ["never-read"])


def test_act_stands_whatever_is_open(assessed):
    found = assessed(beside("Comments", [None, "leaking", None, None]), **{"Required wall": "6.8 mm"})
    assert (found.verdict.status, codes(found)) == ("act", ["reported-damage"])
