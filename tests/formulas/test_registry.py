"""What holds for every declared function."""

import runpy
from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formulas.support import fits_cells
from tests.support import ROOT
from xlcorrosion.formulas import registry

EXTREMES = st.sampled_from(
    [0.0, -1.0, 5e-324, 1e-300, 1e-17, 1 - 1e-16, 1e7, 1e12, 1e19, 1e155, 1e300, 1.7e308, -1.7e308]
)
NUMBERS = EXTREMES | st.floats() | st.floats(0, 10) | st.integers()
CELLS = st.one_of(
    NUMBERS,
    st.text(max_size=6),
    st.datetimes(),
    st.sampled_from([None, "", True, False, "#N/A", "1,5", "1e999", 10**400, -2146826246, time(6), 0.5, 3.0]),
)
CONTENTS = st.one_of(
    CELLS,
    st.lists(CELLS, max_size=4),
    st.lists(NUMBERS, min_size=3, max_size=8),
    st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=3),
    st.lists(CELLS | st.lists(CELLS, max_size=3), max_size=3),
)
EVERY_FUNCTION = pytest.mark.parametrize(
    "formula", [each for each in registry().values() if each.arguments], ids=lambda each: each.name
)


def disturbed(data, value):
    """The value with one of its cells replaced, or all its numbers scaled; or other contents altogether."""
    how = data.draw(st.sampled_from(["one", "scaled", "other"]))
    if how == "other":
        return data.draw(CONTENTS)
    if how == "scaled":
        return scaled(value, data.draw(EXTREMES))
    return with_one(data, value)


def scaled(value, factor):
    if isinstance(value, list | tuple):
        return [scaled(each, factor) for each in value]
    return value * factor if isinstance(value, int | float) else value


def with_one(data, value):
    if not isinstance(value, list | tuple):
        return data.draw(NUMBERS | CELLS)
    at = data.draw(st.integers(0, len(value) - 1))
    return [*value[:at], with_one(data, value[at]), *value[at + 1 :]]


def assert_finite_or_refused(result):
    assert fits_cells(result)
    assert "could not be calculated" not in str(result)


@EVERY_FUNCTION
@given(data=st.data())
def test_an_example_with_one_argument_disturbed_gives_finite_cells_or_a_named_refusal(formula, data):
    arguments = dict(formula.example.arguments)
    if formula.items:
        arguments["item"] = data.draw(st.sampled_from([None, *formula.items]))
    name = data.draw(st.sampled_from([argument.name for argument in formula.arguments]))
    assert_finite_or_refused(formula(**{**arguments, name: disturbed(data, arguments.get(name))}))


@EVERY_FUNCTION
@settings(max_examples=settings.default.max_examples // 3)
@given(data=st.data())
def test_any_contents_give_finite_cells_or_a_named_refusal(formula, data):
    cells = [data.draw(st.none() | CONTENTS if each.optional else CONTENTS) for each in formula.arguments]
    assert_finite_or_refused(formula(*cells))


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("FAILURE_RATE", {"hours": 1e-320}, "hours"),
        ("OREDA_POOL", {"failures": [2e155, 2e156]}, "failures"),
        ("OREDA_POOL", {"hours": [5e-324, 1e6]}, "hours"),
        ("BAYES_RATE", {"hours": [1.7e308] * 5}, "hours"),
        ("INSPECTION_TIME", {"model": "quadratic", "ages": [1e-298, 2e-298, 3e-298, 4e-298]}, "ages"),
        ("GPD_FIT", {"resolution": 1e19}, "resolution"),
    ],
)
def test_numbers_at_the_ends_of_the_range_are_refused_by_name(name, changes, cause):
    formula = registry()[name]
    assert formula(**{**formula.example.arguments, **changes}).startswith(f"#NUM! {cause}: ")


def test_the_manual_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "build_docs.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run scripts/build_docs.py"


def test_why_lists_the_latest_refusals_first():
    functions = registry()
    functions["GUMBEL_POF"]([1, 2, "#REF!"], 1)
    functions["GUMBEL_UCL"]([1, 2, 3], None)
    assert functions["XLC_WHY"]()[:2] == [
        ["GUMBEL_UCL: #VALUE! limit: is blank"],
        ["GUMBEL_POF: #VALUE! readings: row 3 holds #REF!"],
    ]
