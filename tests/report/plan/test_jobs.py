"""The list of work, its periods, its shutdowns and its questions, against cases worked by hand."""

from dataclasses import replace
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.report.plan.sample import MARKUP, entry, job, small_site, unknown_header, working_site
from tests.support import TODAY
from xlcorrosion.model.questions import withhold
from xlcorrosion.model.remedies import REVIEW
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.verdict import Status
from xlcorrosion.report.plan import Plan
from xlcorrosion.report.plan.jobs import deferrals, jobs, lines, scopes
from xlcorrosion.report.plan.model import machines_in
from xlcorrosion.report.plan.remedies import remedies
from xlcorrosion.report.plan.timeline import timeline

DAYS = st.lists(st.integers(-3000, 5000), max_size=20)
SEEDED = settings(max_examples=60, derandomize=True, deadline=None)


def due_in(days, **more):
    return entry("A", "ok", work=tuple(job("measure", str(at), each) for at, each in enumerate(days)), **more)


def test_an_asset_that_lists_no_job_still_has_those_of_its_status():
    periods = timeline(jobs(small_site()), TODAY)
    assert {each.name: [one.entry.tag for one in each.jobs] for each in periods if each.jobs} == {
        "Now or overdue": ["A-1", "A-2"],
        "To answer": ["BAD", "NONE", "KEPT", "GONE"],
        "January 2026": ["E-10"],
        "January 2027": ["E-9"],
        "The rest of 2027": ["KEPT"],
        "2028": ["GONE"],
        "2030 or later": [MARKUP],
    }


def test_a_call_for_action_in_a_refused_file_is_a_job_for_now():
    first, _ = jobs(Plan([entry("A", "error", problems=("a slip",), urgent="N1 is too thin.")], TODAY))
    assert (first.now, first.work.reason) == (True, "N1 is too thin.")


@SEEDED
@given(st.dates(date(2020, 1, 1), date(2030, 1, 1)), DAYS, st.integers(1, 3))
def test_each_job_is_on_one_line_of_one_period_that_names_its_year(as_of, days, most_apart):
    periods = timeline(jobs(Plan([due_in(days)], as_of)), as_of)
    listed = [each for period in periods for line in lines(period.jobs, most_apart) for each in line]
    assert sorted(int(each.work.item) for each in listed) == list(range(len(days)))
    for period in periods[3:-1]:
        assert all(str(each.work.due.year) in period.name for each in period.jobs)


@SEEDED
@given(DAYS, st.lists(st.integers(0, 3000), min_size=2, max_size=4, unique=True))
def test_by_each_shutdown_all_is_done_that_cannot_wait_for_the_next(days, starts):
    plan = Plan([due_in(days, shutdowns=tuple(Shutdown("", TODAY + timedelta(at)) for at in starts))], TODAY)
    done = []
    for scope, following in zip(scopes(plan, jobs(plan)), sorted(starts)[1:], strict=False):
        done += [(each.work.due - TODAY).days for each in scope.jobs]
        assert sorted(done) == sorted(each for each in days if each < following)


def test_a_shutdown_takes_only_its_own_assets_and_the_last_says_that_it_is_the_last():
    plan = working_site()
    found = [([one.work.item for one in each.jobs], each.open_ended) for each in scopes(plan, jobs(plan))]
    assert found == [(["N1", "N2", "N3"], False), (["N4"], True)]
    later = replace(plan, as_of=TODAY + timedelta(200))
    assert [each.shutdown.name for each in scopes(later, jobs(later))] == ["Major"]


def test_a_deferral_gives_the_date_that_it_moved():
    (found,) = deferrals(working_site())
    assert (found.was_due, found.decision.until) == (date(2026, 1, 10), date(2026, 5, 15))


def test_one_unknown_header_in_200_files_is_one_line():
    entries = [entry(f"V-{at}", "no_verdict", questions=(unknown_header(f"V-{at}"),)) for at in range(200)]
    (remedy,) = remedies(Plan(entries, TODAY))
    assert (len(remedy.entries), len(remedy.files)) == (200, 200)


def test_unlike_questions_that_only_a_review_settles_keep_their_own_lines():
    asked = tuple(withhold(code, None, code, REVIEW) for code in ("leak", "suspect-wall"))
    assert len(remedies(Plan([entry("A", "no_verdict", questions=asked)], TODAY))) == 2


def test_an_analysis_is_not_counted_as_needing_information():
    plan = working_site()
    assert plan.count(Status.NO_VERDICT, stale=False) == 2
    assert "Alumina" not in [each.entry.tag for each in jobs(plan)]


def test_machines_are_ranked_by_their_present_rate():
    """1,000 failures in a million hours are 8.766 in a year."""
    pumps = [
        {"installation": "A", "failures": 3, "mean": 10.0, "current_rate": 1000.0, "trend": {"rising": True}},
        {"installation": "B", "failures": 0, "mean": 5.0},
    ]
    (found,) = machines_in("P", {"failure_rate": {"failures": 3, "installations": pumps}})
    assert (found.name, round(found.per_year, 3), found.rising) == ("A", 8.766, True)
