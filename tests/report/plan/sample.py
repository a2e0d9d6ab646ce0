"""Synthetic sites for the plan's tests."""

from dataclasses import replace
from datetime import timedelta

from tests.support import TODAY
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import inform, withhold
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Action, Decided, Decision, Work
from xlcorrosion.report.look import PLAIN
from xlcorrosion.report.plan import Entry, Plan, render_plan
from xlcorrosion.report.plan.model import Machine

MARKUP = '=</td></script><img src=x onerror="document.title=1">&amp;{{ 7*7 }}'
AWKWARD = "Área 2/P#7 50%25 & co?"


def entry(tag, status, days=None, **more):
    due = None if days is None else TODAY + timedelta(days)
    links = {each: f"assets/{tag}.{each}" for each in ("pdf", "html")}
    verdict = Verdict(Status(status), due, f"The reason for {tag}.")
    return replace(Entry(f"{tag}.xlsx", tag, None, None, ("tubes",), verdict, links=links), **more)


def small_site(as_of=TODAY):
    """Out of order. By urgency: A-1, A-2, BAD, E-10, E-9, NONE, KEPT, GONE, then the one with markup."""
    week_ago = TODAY - timedelta(7)
    entries = [
        entry("odd", "ok", 4000, description=MARKUP, site=MARKUP, links={"html": f"assets/{AWKWARD}.html"}),
        entry("GONE", "ok", 900, missing=True, stale_since=week_ago),
        entry("KEPT", "ok", 500, problems=("KEPT.xlsx: the file is locked",), stale_since=week_ago),
        entry("NONE", "no_verdict", new=True),
        entry("E-9", "plan", 365, description="Condensação"),
        entry("E-10", "plan", 0, previous=entry("E-10", "ok", 400).verdict),
        entry("BAD", "error", problems=(MARKUP, "another")),
        entry("A-2", "act", -30),
        entry("A-1", "act"),
    ]
    entries[0] = replace(entries[0], tag=MARKUP)
    return Plan(entries, as_of, TODAY - timedelta(1))


def job(action, item, days, **more):
    due = None if days is None else TODAY + timedelta(days)
    return Work(Action(action), item, due, f"The reason for {item}.", **more)


def unknown_header(tag):
    place = Place(f"{tag}.xlsx", "UT", 1, 4)
    return withhold(
        "unknown-column", place, f'"Grenzwert" in {tag} may be a limit', "say what Grenzwert means"
    )


def working_site():
    """Two sites. North stops in 100 and 500 days, and South never."""
    stops = tuple(
        Shutdown(name, TODAY + timedelta(days), "North") for name, days in (("Spring", 100), ("Major", 500))
    )
    place = Place("xlcorrosion.xlsx", "Decisions", 2)
    deferral = Decision(
        Decided.DEFERRED, "N2", TODAY, "Integrity engineer", place, TODAY + timedelta(120), MARKUP
    )
    vessel = [
        job("repair", "N1", None, exceeded=True),
        job("measure", "N2", 120, deferral=deferral, was_due=TODAY - timedelta(5)),
        job("replace", "N3", 499),
        job("replace", "N4", 500),
        job("replace", "N5", 5000),
    ]
    circuit = [job("measure", f"CML {at}", 20 + at) for at in range(1, 6)]
    entries = [
        entry("V-1", "act", site="North", work=tuple(vessel), shutdowns=stops),
        entry(
            "C-1", "plan", 21, site="South", work=tuple(circuit), questions=(inform("x", None, "a remark"),)
        ),
        *(entry(tag, "no_verdict", site="South", questions=(unknown_header(tag),)) for tag in ("Q-1", "Q-2")),
        entry("P-1", "ok", machines=(Machine("P-1", 9, 0.5),)),
        entry("P-2", "ok", machines=(Machine("P-2", 4, 2.0, rising=True),)),
        entry("Alumina", "no_verdict", judges=False),
    ]
    return Plan(entries, TODAY, notes=("No PDF could be printed tonight.",), shutdowns=stops)


def large_site(assets=2000, locations=25):
    def circuit(at):
        work = [
            job("measure", f"CML {each}", (37 * at + 140 * each) % 3600 - 20) for each in range(locations)
        ]
        return entry(f"C-{at}", "ok", 400, site=f"Unit {at % 9}", work=tuple(work))

    return Plan([circuit(at) for at in range(assets)], TODAY)


def made(plan, ending, look=PLAIN):
    return list(render_plan(plan, look, [ending]))[-1][1]()
