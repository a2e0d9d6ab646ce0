"""Failure records as they are kept. All are synthetic; expected values are arithmetic shown here."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import accumulate

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.studies.test_failure_rate import result
from tests.support import ROOT, TODAY, assess_rows, write_workbook
from xlcorrosion import assess_each
from xlcorrosion.assets.judging import judge
from xlcorrosion.assets.loading import assets_of
from xlcorrosion.model.place import Place
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.report.html import render_html

START = date(2020, 1, 15)
WATCHED = 24 * (TODAY - START).days
JUDGED = {"Mission time": "90 days", "Allowed probability": "30 %"}
SINCE = JUDGED | {"In service": str(START)}
GAPS = [["Hours", "Failures"], [400, 1], [300, 1], [150, 1], [70, 1], [40, 1], [40, 0]]


def days(*gaps):
    return [START + timedelta(each) for each in accumulate(gaps)]


def totals(assessment):
    return result(assessment)["failures"], result(assessment)["hours"]


def withheld(assessment):
    return [each.code for each in assessment.questions if each.effect == "withhold"]


def by_tag(folder, rows, **given):
    return {
        each.tag: each for each in assess_each(write_workbook(folder / "a.xlsx", {"A": rows}), TODAY, given)
    }


def decided(folder, rows, given, *decisions):
    path = write_workbook(folder / "a.xlsx", {"A": rows})
    (asset,) = assets_of(path, path.name, given)
    made = tuple(Decision(kind, item, when, "Engineer", Place("site")) for kind, item, when in decisions)
    return judge(replace(asset, decisions=made), TODAY)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (SINCE, (3, WATCHED)),
        (JUDGED, (3, WATCHED - 24 * 400)),
        (SINCE | {"Record start": str(days(500)[0])}, (2, WATCHED - 24 * 500)),
        (SINCE | {"Record end": str(days(1500)[0])}, (2, 24 * 1500)),
    ],
)
def test_dates_alone_are_watched_to_the_day_of_judging(tmp_path, given, expected):
    rows = [["Failure date", "Failure mode"], *([each, "Seal"] for each in reversed(days(400, 700, 600)))]
    assert totals(assess_rows(tmp_path, rows, **given)) == expected


@pytest.mark.parametrize(
    ("header", "failure", "other", "given"),
    [
        ("Breakdown", "X", None, {}),
        ("Breakdown", "Tak", None, {}),
        ("Parada", "Sim", "Não", {}),
        ("Work type", "CM", "PM", {}),
        ("Work type", "Breakdown", "Planned corrective", {}),
        ("Order type", "ZM02", "ZM01", {"Failure types": "zm02, ZM09"}),
    ],
)
def test_only_breakdowns_are_failures_and_each_machine_has_the_whole_lists_time(
    tmp_path, header, failure, other, given
):
    rows = [["P-1", each, failure] for each in days(400, 700, 600)] + [
        ["P-2", each, other] for each in days(0, *[200] * 10)
    ]
    rows = [[*row, 1 + number * 7 % 4] for number, row in enumerate(rows)]
    found = by_tag(tmp_path, [["Equipment", "Date", header, "Ranga"], *rows], **JUDGED | given)
    assert {tag: totals(each) for tag, each in found.items()} == {"P-1": (3, WATCHED), "P-2": (0, WATCHED)}
    assert [each.verdict.status for each in found.values()] == ["ok", "ok"]


def test_orders_of_unknown_types_all_count(tmp_path):
    rows = [["Date", "Order type"], *zip(days(400, 700, 600), ["ZM01", "ZM02", "ZM01"], strict=True)]
    found = assess_rows(tmp_path, rows, **SINCE)
    assert totals(found) == (3, WATCHED)
    assert "unknown-order-type" in [each.code for each in found.questions]
    assert withheld(assess_rows(tmp_path, rows, **SINCE | {"Failure types": "ZM2"})) == ["no-such-type"]


def test_the_worst_machine_of_an_unsplit_list_governs(tmp_path):
    rows = [["A", each] for each in days(*[120] * 18)] + [[name, days(900)[0]] for name in "BCDEFGH"]
    found = assess_rows(tmp_path, [["Pump", "Failure date"], *rows], **SINCE)
    assert [(job.action, job.item) for job in found.work] == [("repair", "A")]
    assert "of A, the worst of 8" in render_html(found)


def test_exports_that_overlap_count_a_failure_once(tmp_path):
    rows = [[each, "Seal"] for each in days(400, 700, 600)]
    header = ["Failure date", "Failure mode"]
    path = write_workbook(tmp_path / "a.xlsx", {"Old": [header, *rows[:2]], "New": [header, *rows[1:]]})
    assert totals(assess_each(path, TODAY, SINCE)[0]) == (3, WATCHED)


@pytest.mark.parametrize(
    ("gaps", "given", "code", "answer"),
    [
        ([60] * 7, SINCE, "record-end", {"Record end": str(days(450)[0])}),
        (
            [400] * 5,
            JUDGED | {"In service": "2005-01-01", "Allowed probability": "10 %"},
            "record-start",
            {"Record start": str(START)},
        ),
    ],
)
def test_time_that_a_list_may_not_cover_cannot_earn_ok(tmp_path, gaps, given, code, answer):
    rows = [["Failure date", "Failure mode"], *([each, "Seal"] for each in days(*gaps))]
    found = assess_rows(tmp_path, rows, **given)
    assert found.verdict.status != "ok"
    assert code in [each.code for each in found.questions]
    assert assess_rows(tmp_path, rows, **given | answer).verdict.status == "act"


def test_a_machine_that_stopped_failing_in_a_current_list_is_ok(tmp_path):
    rows = [["P-1", each] for each in days(*[60] * 7)] + [["P-2", TODAY - timedelta(9)]]
    assert by_tag(tmp_path, [["Equipment", "Failure date"], *rows], **SINCE)["P-1"].verdict.status == "ok"


def test_an_end_row_closes_a_units_watch(tmp_path):
    case = ROOT / "tests/cases/failures/end_rows.csv"
    assert totals(assess_each(case, TODAY, {"Hours basis": "cumulative"})[0]) == (2, 12650)
    rows = [["Date", "Failure mode"], *zip(days(400, 100), ["Seal", "End"], strict=True)]
    assert totals(assess_rows(tmp_path, rows, **SINCE)) == (1, 24 * 500)


def test_a_unit_that_was_never_watched_is_refused(tmp_path):
    rows = [["Date", "Failure mode"], [START, "End"], [days(9)[0], "End"]]
    assert "no time was watched" in assess_rows(tmp_path, rows).problems[0].message


def test_an_end_row_in_another_language_is_known_by_its_place(tmp_path):
    rows = [["Unit", "Hour meter", "Was"], ["A", 900, "Ausfall"], *([name, 9000, "Ende"] for name in "ABC")]
    found = assess_rows(tmp_path, rows, **{"Mission time": "2000 h", "Allowed probability": "20 %"})
    assert (totals(found), withheld(found)) == ((1, 27000), ["end-found"])


def test_a_meter_that_was_changed(tmp_path):
    readings = [12000, 20000, 29000, 0, 11000, 33000]
    events = ["Start", "Failure", "Reading", "New meter", "Failure", "Reading"]
    rows = [["Meter reading (h)", "What"], *zip(readings, events, strict=True)]
    assert totals(assess_rows(tmp_path, rows)) == (2, 17000 + 33000)


def test_a_meter_that_was_not_watched_from_zero(tmp_path):
    rows = [["Hour meter"], [61200], [64900], [70100]]
    assert "meter-start" in withheld(assess_rows(tmp_path, rows, **JUDGED))
    found = assess_rows(tmp_path, rows, **JUDGED | {"Meter at start": "60000 h"})
    assert (totals(found), found.verdict.status) == ((3, 10100), "act")


@pytest.mark.parametrize(
    "rows",
    [
        [["Hours"], *([3000 * each] for each in range(8, 0, -1))],
        [["Hours"], *([4000 * each] for each in [1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5])],
        [["Hours"], [4000], [9000], [14000], [21000]],
        [["Date", "Hours"], *zip(days(600, 500, 900), [7000, 13000, 23000], strict=True)],
        [
            ["Maschine", "Hours"],
            *([name, 6000 * each - more] for each in (1, 2, 3, 4) for name, more in (("A", 0), ("B", 500))),
        ],
        [["Unit", "Hours"], *([name, 4000 * each] for name in "ABC" for each in (1, 2, 3))],
    ],
)
def test_hours_that_may_be_a_meters_withhold(tmp_path, rows):
    assert "maybe-meter" in withheld(assess_rows(tmp_path, rows, **JUDGED))


def test_the_hours_of_a_work_order_are_not_time_in_service(tmp_path):
    rows = [["Date", "Order type", "Hours"], *([each, "Corrective", 6] for each in days(400, 700, 600))]
    assert withheld(assess_rows(tmp_path, rows, **SINCE)) == ["maybe-labour"]
    found = assess_rows(tmp_path, rows, **SINCE | {"Hours basis": "calendar"})
    assert (totals(found), found.verdict.status) == ((3, WATCHED), "ok")


def test_a_rising_rate_governs_and_withholds_until_it_is_reviewed(tmp_path):
    """400, 700, 850, 920 and 960 h until 1,000 h give U = 2.06043 and a shape of 3.20577."""
    given = {"Mission time": "10 h", "Allowed probability": "20 %"}
    found = assess_rows(tmp_path, GAPS, **given)
    assert result(found)["trend"]["laplace"] == pytest.approx(2.06043, abs=5e-6)
    assert result(found)["current_rate"] == pytest.approx(5 * 3.20577e3, rel=1e-5)
    assert result(found)["current_pof"] == pytest.approx(1 - (1 + 3.20577 / 100) ** -6, rel=1e-5)
    assert withheld(found) == ["rising-rate"]
    review = (Decided.REVIEWED, found.questions[0].reference, TODAY)
    assert decided(tmp_path, GAPS, given, review).verdict.status == "ok"
    assert (
        decided(
            tmp_path, [*GAPS[:-1], [20, 1], [20, 0]], given | {"Mission time": "1 h"}, review
        ).verdict.status
        == "no_verdict"
    )
    assert decided(tmp_path, GAPS, given | {"Allowed probability": "10 %"}, review).verdict.status == "act"


def test_years_listed_newest_first_still_show_a_rise(tmp_path):
    rows = [
        ["Year", "Hours", "Failures"],
        *([2025 - back, 8000, n] for back, n in enumerate([7, 4, 2, 1, 0, 1])),
    ]
    assert result(assess_rows(tmp_path, rows))["trend"]["rising"]


def test_a_repair_closes_the_job_until_the_next_failure(tmp_path):
    dates = days(*[100] * 21)
    rows = [["Failure date", "Failure mode"], *([each, "Seal"] for each in dates)]
    assert decided(tmp_path, rows, SINCE, (Decided.REPAIRED, "", dates[-1])).verdict.status == "ok"
    assert decided(tmp_path, rows, SINCE, (Decided.REPAIRED, "", dates[-2])).verdict.status == "act"


def test_work_orders_with_no_mission_stand_apart(tmp_path):
    found = assess_rows(tmp_path, [["Date", "Breakdown"], *([each, "X"] for each in days(400, 700, 600))])
    assert (found.apart, withheld(found)) == (True, [])


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.tuples(
            st.sampled_from("AB"),
            st.sampled_from([0, 1, 50, 900, 3000]),
            st.sampled_from(["Seal", "End", "Start", "PM", None]),
        ),
        min_size=1,
        max_size=7,
    ),
    st.booleans(),
)
def test_any_short_log_is_judged_or_refused(tmp_path, log, dated):
    rows = [[unit, days(time)[0] if dated else time, mode] for unit, time, mode in log]
    found = assess_rows(
        tmp_path, [["Unit", "Date" if dated else "Hour meter", "Failure mode"], *rows], **SINCE
    )
    assert found.problems or result(found)["hours"] > 0
    assert found.problems or result(found)["failures"] <= sum(mode in ("Seal", None) for *_, mode in log)
