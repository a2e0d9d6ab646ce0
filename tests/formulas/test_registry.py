"""What holds for every declared function."""

import runpy
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formulas.support import fits_cells
from tests.support import ROOT
from xlcorrosion.formulas import registry

CELLS = st.one_of(
    st.floats(),
    st.integers(),
    st.text(max_size=6),
    st.sampled_from([None, True, "#N/A", "1,5", -2146826246, datetime(2020, 1, 2), 0.5, 3.0]),
)
CONTENTS = CELLS | st.lists(CELLS, max_size=4) | st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=3)


@pytest.mark.parametrize(
    "formula", [each for each in registry().values() if each.arguments], ids=lambda each: each.name
)
@given(data=st.data())
def test_any_contents_give_finite_cells_or_a_named_refusal(formula, data):
    name = data.draw(st.sampled_from([argument.name for argument in formula.arguments]))
    result = formula(**{**formula.example.arguments, name: data.draw(CONTENTS)})
    assert fits_cells(result)
    assert "could not be calculated" not in str(result)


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
