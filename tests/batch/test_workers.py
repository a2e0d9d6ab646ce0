"""Real worker processes that crash, hang or lose their parent."""

import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.batch.nights import DAY, OUT, in_this_process, night, plan, read, survey, unruly
from xlcorrosion.batch import workers
from xlcorrosion.batch.state import load_state

ROOT = Path(__file__).parents[2]
ARGUMENTS = ["report", "site", "--format", "json", "--as-of", DAY]
UNRULY_RUN = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
from tests.batch.nights import app, unruly, workers
workers.do_task = unruly
app(sys.argv[1:])
"""


def finished(name):
    return any(each.current for each in load_state(OUT.absolute()).records.values() if each.name == name)


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("jobs", "culprit", "cause"), [("1", "hang", "time limit"), ("2", "crash", "crashed")]
)
def test_a_crash_or_a_hang_costs_that_file_alone(jobs, culprit, cause, monkeypatch):
    for name in ("a", culprit, "y", "z"):
        survey(f"{name}.csv")
    with monkeypatch.context() as patch:
        in_this_process(patch)
        night()
    monkeypatch.setattr(workers, "do_task", unruly)
    night("--force", "--jobs", jobs, "--time-limit", "8" if culprit == "hang" else "60", code=1)
    assert [name for name, entry in plan().items() if entry["stale"]] == [f"{culprit}.csv"]
    report = read(f"assets/{culprit}.json")
    assert cause in report["reason"]
    assert report["last_verdict"]["status"] == plan()[f"{culprit}.csv"]["status"] == "ok"
    in_this_process(monkeypatch)
    assert "1 redone" in night()


def test_a_killed_run_takes_its_workers_along_and_the_next_run_finishes(monkeypatch):
    for name in ("a", "b", "hang", "z"):
        survey(f"{name}.csv")
    command = [sys.executable, "-c", UNRULY_RUN, *ARGUMENTS, "--jobs", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as run:
        try:
            deadline = time.monotonic() + 90
            while not Path("site/hang.pid").exists() or not finished("b.csv"):
                assert run.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.05)
            assert "another run" in night(code=2)
        finally:
            run.kill()
        # The worker shares this pipe, so it closes only when the worker has gone too.
        run.communicate(timeout=30)
    assert read("assets/a.json")["status"] == "ok"
    left, foreign = OUT / "assets/.0123456789ab.partial", OUT / "assets/.notes.partial"
    left.touch()
    foreign.touch()
    in_this_process(monkeypatch)
    assert "2 redone, 2 unchanged" in night()
    assert (len(plan()), left.exists(), foreign.exists()) == (4, False, True)


def test_a_run_with_nothing_to_do_starts_no_pool_and_loads_no_heavy_library(monkeypatch):
    survey("a.csv")
    in_this_process(monkeypatch)
    night()
    command = [sys.executable, "-X", "importtime", "-m", "xlcorrosion", *ARGUMENTS]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "0 redone" in result.stdout
    loaded = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert not loaded & {
        "numpy",
        "openpyxl",
        "jinja2",
        "matplotlib",
        "weasyprint",
        "xlcorrosion.batch.workers",
    }
