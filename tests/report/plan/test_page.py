"""index.html in headless Chromium, opened as a file and worked by key presses over its debugging pipe."""

import json
import os
import subprocess
import sys
import threading
import time
from datetime import date, timedelta

import pytest

from tests.report.plan.sample import AWKWARD, MARKUP, large_site, made, small_site, working_site
from xlcorrosion.report.pdf import browser

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the pipe is passed as POSIX file descriptors")

# Chromium reads commands from descriptor 3 and answers on 4.
START = "import os, sys; os.dup2(0, 3); os.dup2(1, 4); os.dup2(2, 1); os.execv(sys.argv[1], sys.argv[1:])"
ORDER = ["A-1", "A-2", "BAD", "E-10", "E-9", "NONE", "KEPT", "GONE", MARKUP]


class Tab:
    def __init__(self, process, folder):
        self.process, self.folder, self.session, self.sent, self.opened = process, folder, {}, 0, 0
        self.send("Target.setDiscoverTargets", discover=True)
        found = self.until(
            lambda answer: answer.get("params", {}).get("targetInfo", {}).get("type") == "page"
        )
        target = found["params"]["targetInfo"]["targetId"]
        self.session = self.call("Target.attachToTarget", flatten=True, targetId=target)
        self.loaded("about:blank")

    def until(self, wanted):
        while True:
            message = bytearray()
            while (byte := self.process.stdout.read(1)) != b"\0":
                assert byte, "the browser has closed"
                message += byte
            assert b"Inspector.detached" not in message, message
            if wanted(answer := json.loads(message)):
                return answer

    def send(self, method, **params):
        self.sent += 1
        message = {"id": self.sent, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()

    def call(self, method, **params):
        self.send(method, **params)
        answer = self.until(lambda answer: answer.get("id") == self.sent)
        assert "result" in answer, answer
        return answer["result"]

    def open(self, plan, view="", scripts=True):
        self.opened += 1
        page = self.folder / f"index{self.opened}.html"
        page.write_bytes(made(plan, "html"))
        self.call("Emulation.setScriptExecutionDisabled", value=not scripts)
        self.call("Page.navigate", url=page.as_uri() + view)
        self.loaded(page.name + view)

    def loaded(self, ending):
        """While one page gives way to the next, the browser may answer with an error."""
        for _ in range(400):
            self.send(
                "Runtime.evaluate", expression="document.readyState + decodeURIComponent(location.href)"
            )
            answer = self.until(lambda answer: answer.get("id") == self.sent)
            state = answer.get("result", {}).get("result", {}).get("value", "")
            if state.startswith("complete") and state.endswith(ending):
                return
            time.sleep(0.05)
        pytest.fail(f"{ending} did not load: {answer}")

    def value(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def focus(self, selector):
        self.value(f"document.querySelector({json.dumps(selector)}).focus()")

    def press(self, key):
        code, text = {"Enter": (13, "\r"), "Tab": (9, ""), "ArrowDown": (40, "")}[key]
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code, text=text)

    def seen(self, selector):
        shown = (
            f"[...document.querySelectorAll({json.dumps(selector)})].filter(each => each.checkVisibility())"
        )
        return self.value(f"{shown}.map(each => each.textContent.trim())")

    def tags(self):
        return self.seen("#assets .tag")

    def search(self, words):
        self.focus("[name=words]")
        self.call("Input.insertText", text=words)

    def choose(self, view):
        self.focus(f"#views [href='#{view}']")
        self.press("Enter")


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    program = browser.find_browser()
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    folder = tmp_path_factory.mktemp("plan")
    flags = [each for each in browser._FLAGS if "pdf" not in each]  # With those it prints and exits.
    flags += ["--remote-debugging-pipe", f"--user-data-dir={folder / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", START, program, *flags, "about:blank"], **pipes) as process:
        watchdog = threading.Timer(180, process.kill)
        watchdog.start()
        try:
            yield Tab(process, folder)
        finally:
            watchdog.cancel()
            process.kill()


JOBS = ".work td:nth-child(3)"


def test_the_first_view_is_the_work_by_month(tab):
    tab.open(working_site())
    assert tab.tags() == []
    assert tab.seen(".period > summary")[:4] == [
        *("Now or overdue 1 job", "To answer 2 jobs", "February 2026 5 jobs", "May 2026 1 job")
    ]
    tab.focus("[name=action]")
    for _ in ("answer", "measure"):
        tab.press("ArrowDown")
    assert tab.seen(JOBS) == ["Measure 5 itemsCML 1, CML 2, CML 3, CML 4, CML 5", "Measure N2"]
    tab.focus("[name=site]")
    tab.press("ArrowDown")
    assert (tab.seen(JOBS), tab.seen("#shown")) == (["Measure N2"], ["Showing 1 of 12"])
    assert "until 15 May 2026. Approved by Integrity engineer" in tab.seen(".deferred")[0]


def test_the_other_views(tab):
    tab.open(working_site())
    assert tab.seen(".run-note") == ["No PDF could be printed tonight."]
    tab.choose("questions")
    assert tab.seen(".questions td:is(:nth-child(2), :last-child)") == [
        "Say what Grenzwert means.",
        "Q-1, Q-2",
    ]
    tab.choose("shutdowns")
    assert tab.seen(JOBS) == ["Repair N1", "Measure N2", "Replace N3", "Replace N4"]
    tab.choose("deferrals")
    assert MARKUP in tab.seen(".deferrals td")
    tab.choose("machines")
    assert tab.seen(".view .tag") == ["P-2", "P-1"]
    tab.choose("every-asset")
    assert (tab.seen("#analyses .tag"), "Alumina" in tab.tags()) == (["Alumina"], False)


def test_a_large_site_shows_little_at_first_and_finds_any_asset(tab):
    tab.open(large_site(2000, 3))
    assert 0 < len(tab.seen(".view tbody tr")) < 500
    tab.search("c-1946")
    assert tab.seen(JOBS) == ["Measure CML 0", "Measure CML 1", "Measure CML 2"]
    tab.choose("every-asset")
    assert tab.tags() == ["C-1946"]


def test_sorting_by_keyboard(tab):
    tab.open(small_site(), "#every-asset")
    tab.focus("[data-sort=rank] button")
    tab.press("Enter")
    assert tab.tags() == ORDER[::-1]
    tab.press("Tab")
    tab.press("Enter")
    assert tab.tags() == ["A-1", "A-2", "E-10", "E-9", "KEPT", "GONE", MARKUP, "BAD", "NONE"]
    tab.press("Tab")
    tab.press("Enter")
    assert tab.tags() == [MARKUP, "A-1", "A-2", "BAD", "E-9", "E-10", "GONE", "KEPT", "NONE"]


def test_filtering_by_keyboard(tab):
    tab.open(small_site(), "#every-asset")
    tab.search("CONDENSACAO e-")
    assert tab.tags() == ["E-9"]
    tab.focus("[type=reset]")
    tab.press("Enter")
    assert tab.value("new Promise(done => setTimeout(() => done(shown.textContent)))") == ""
    tab.focus("[name=kind]")
    for expected in (ORDER[:2], ["BAD"], ORDER[3:5], ["NONE"], ORDER[6:], ["BAD", "KEPT", "GONE"]):
        tab.press("ArrowDown")
        assert tab.tags() == expected
    tab.press("ArrowDown")
    assert tab.tags() == ["E-10", "NONE"]


def test_text_stays_text_and_an_awkward_link_opens(tab):
    report = tab.folder / "assets" / f"{AWKWARD}.html"
    report.parent.mkdir(parents=True)
    report.write_text("<title>Found</title>", encoding="utf-8")
    tab.open(small_site(), "#every-asset")
    assert tab.value("[document.images.length, document.scripts.length]") == [0, 1]
    assert MARKUP in tab.value("troubled.innerText")
    tab.send("Runtime.evaluate", expression="document.querySelector('#assets tr:last-child .tag').click()")
    tab.loaded(f"{AWKWARD}.html")
    assert tab.value("document.title") == "Found"


@pytest.mark.parametrize(
    ("age", "alarm"), [(0, ""), (3, "nightly run may have failed"), (-30, "looks ahead")]
)
def test_a_plan_for_another_day_says_so(tab, age, alarm):
    tab.open(small_site(date.today() - timedelta(age)))
    assert tab.value("alarm.offsetHeight > 0") == bool(alarm)
    assert alarm in tab.value("alarm.textContent")


def test_the_page_is_complete_without_scripts(tab):
    tab.open(small_site(), scripts=False)
    assert tab.tags() == ORDER
    assert tab.value("filters.offsetHeight") == 0
    assert "as judged on 15 January 2026" in tab.value("document.body.innerText")
