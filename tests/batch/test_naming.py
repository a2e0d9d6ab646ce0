from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.batch.naming import name_sources

TOP = Path(Path.cwd().anchor)


def stems(*inputs):
    """Each input is written `folder given:path below it`."""
    pairs = [each.split(":") for each in inputs]
    files = {TOP / folder / below: TOP / folder for folder, below in pairs}
    named = {source.path: source.stem for source in name_sources(files)}
    return [named[path] for path in files]


@pytest.mark.parametrize(
    "expected",
    [
        {"site:E-101.xlsx": "E-101", "site:unit 2/E-101.xlsx": "unit 2/E-101", "site:v1.2.csv": "v1.2"},
        {"site:E-1.xlsx": "E-1.xlsx", "site:e-1.csv": "e-1.csv", "site:E-2.csv": "E-2"},
        {"north:E-1.xlsx": "north/E-1", "south:E-1.xlsx": "south/E-1", "south:E-2.xlsx": "E-2"},
        {"a/data:E.csv": "a/data/E", "b/data:E.csv": "b/data/E"},
        {"a:E.csv": "a/E.csv", "a:E.xlsx": "a/E.xlsx", "b:E.csv": "b/E"},
        {"s:E.csv": "E.csv", "s:E.xlsx": "E.xlsx", "s:E.xlsx.csv": "E.xlsx.csv"},
    ],
)
def test_a_name_keeps_only_what_tells_it_apart(expected):
    assert stems(*expected) == list(expected.values())


@pytest.mark.parametrize("names", [("E-1", "e-1"), ("caf\u00e9", "cafe\u0301")])
def test_names_that_some_file_systems_confuse_get_a_digest(names):
    if len({Path(name) for name in names}) == 1:
        pytest.skip("these are one file on this system")
    (first, one), (second, other) = (stem.split("~") for stem in stems(*(f"s:{name}.csv" for name in names)))
    assert (first, second) == names
    assert one != other


FOLDERS = st.lists(st.sampled_from(["a", "A", "b"]), max_size=2)
FILES = st.sampled_from(["e.csv", "E.csv", "e.CSV", "e.xlsx", "e.csv.xlsx", "e"])


@given(st.lists(st.tuples(FOLDERS, FOLDERS, FILES), min_size=1, max_size=12))
def test_stems_never_collide_and_ignore_the_order_given(inputs):
    files = {TOP.joinpath(*folder, *below, name): TOP.joinpath(*folder) for folder, below, name in inputs}
    sources = name_sources(files)
    assert len({source.stem.lower() for source in sources}) == len(files)
    assert not any(Path(source.stem).anchor for source in sources)
    assert sources == name_sources(dict(reversed(files.items())))
