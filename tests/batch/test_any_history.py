"""Whatever happened to a site on earlier nights, its reports end as those of a first run on what is there."""

import contextlib
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.batch.nights import OUT, in_this_process, night, read, register, survey, write, yearly
from xlcorrosion.batch import job

NAMES = st.sampled_from(["a.csv", "b.csv", "u/c.csv"])
TAGS, WALLS = st.sampled_from("ABC"), st.sampled_from([3, 9, 9.5])
SOUND = st.one_of(
    st.tuples(st.just("register"), NAMES, st.dictionaries(TAGS, WALLS, min_size=1)),
    st.tuples(st.just("yearly"), NAMES, st.tuples(st.sampled_from([2021, 2023]), WALLS, TAGS)),
    st.tuples(st.just("untagged"), NAMES, WALLS),
)
MISHAPS = st.tuples(st.sampled_from(["empty", "delete"]), NAMES, st.none())


def happen(kind, name, what):
    {
        "register": lambda: register(name, **what),
        "yearly": lambda: yearly(*what, name=name),
        "untagged": lambda: survey(name, what),
        "empty": lambda: write(name, ""),
        "delete": lambda: Path("site", name).unlink(missing_ok=True),
    }[kind]()


def stopped(*_):
    raise KeyboardInterrupt


def results(out):
    reports = {path.relative_to(out): read(path, Path()) for path in (out / "assets").rglob("*.json")}
    return read("plan.json", out), {
        name: (each["tag"], each["status"], each["reason"]) for name, each in reports.items()
    }


@settings(max_examples=8)
@given(
    st.lists(st.tuples(st.lists(SOUND | MISHAPS, max_size=3), st.booleans()), min_size=2, max_size=5), SOUND
)
def test_no_history_leaves_a_trace_once_what_has_gone_is_retired(tmp_path_factory, nights, last):
    with contextlib.chdir(tmp_path_factory.mktemp("site")), pytest.MonkeyPatch.context() as patch:
        in_this_process(patch)
        survey("z.csv")
        for events, killed in nights:
            for event in events:
                happen(*event)
            with pytest.MonkeyPatch.context() as kill:
                if killed:
                    kill.setattr(job, "judge", stopped)
                night(code=None)
        for path in Path("site").rglob("*.csv"):
            if not path.read_bytes():
                happen(last[0], path.relative_to("site").as_posix(), last[2])
        gone = re.findall(r'--retire "(.+)"', night())
        night(*(word for name in gone for word in ("--retire", name)))
        night("--out", "fresh")
        assert results(OUT) == results(Path("fresh"))
