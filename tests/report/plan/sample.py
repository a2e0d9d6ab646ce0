"""Synthetic sites for the plan's tests."""

from dataclasses import replace
from datetime import timedelta

from tests.support import TODAY
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.report.look import PLAIN
from xlcorrosion.report.plan import Entry, Plan, render_plan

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


def made(plan, ending, look=PLAIN):
    return list(render_plan(plan, look, [ending]))[-1][1]()
