import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.formulas.support import fits_cells, flat
from xlcorrosion import udfs

TEN = [30, 49, 82, 90, 96, 125, 151, 172, 199, 236]


def test_the_table_agrees_with_scipy():
    table = dict(udfs.WEIBULL_FIT(TEN))
    shape, _, scale = stats.weibull_min.fit(TEN, floc=0)
    law = stats.weibull_min(shape, scale=scale)
    assert [table[name] for name in ("shape", "scale", "mean")] == pytest.approx(
        [shape, scale, law.mean()], 1e-5
    )
    assert table["shape_lower"] < shape < table["shape_upper"]
    assert table["scale_lower"] < scale < table["scale_upper"]
    assert flat(udfs.WEIBULL_LIFE(TEN, [0.1, 0.5])) == pytest.approx(law.ppf([0.1, 0.5]), rel=1e-5)
    assert flat(udfs.WEIBULL_RELIABILITY(TEN, [0, 50, 1e30])) == pytest.approx(
        law.sf([0, 50, 1e30]), rel=1e-5
    )


def test_a_complete_samples_bound_is_the_gumbel_bound_of_its_logarithms():
    logs = [math.log(value) for value in TEN]
    assert udfs.WEIBULL_LIFE(TEN, 0.1, 0.95) == pytest.approx(math.exp(udfs.GUMBEL_QUANTILE(logs, 0.1, 0.95)))


def test_headings_blanks_and_blocks():
    """The censored answer is WeibullR's."""
    flags = ["Censored", *(True if value in (82, 172) else None for value in TEN), None]
    shape = udfs.WEIBULL_FIT(["Life", *TEN, None], "shape", "Benard", flags, regress="X")
    assert shape == pytest.approx(1.611291, rel=1e-6)
    assert udfs.WEIBULL_FIT([TEN[:5], TEN[5:]], "shape") == pytest.approx(udfs.WEIBULL_FIT(TEN, "shape"))


def test_one_failure_is_fitted_with_a_warning():
    table = dict(udfs.WEIBULL_FIT([100, 200], censored=[0, 1], counts=[None, 9]))
    assert table["n"] == 10
    assert "one failure" in table["warning"]
    assert udfs.WEIBULL_FIT(TEN, "warning") == ""


def test_refusals_name_the_cause():
    assert udfs.WEIBULL_FIT([5, 5, 5, 5]) == "#NUM! values: all 4 are equal"
    assert "give a method" in udfs.WEIBULL_FIT(TEN, "r_squared")
    assert "two different values" in udfs.WEIBULL_FIT([5, 5, 5, 5], method="benard")
    assert "select the same rows" in udfs.WEIBULL_FIT(TEN, censored=[0, 1])
    assert "write 0.1" in udfs.WEIBULL_LIFE(TEN, 10)
    assert "negative" in udfs.WEIBULL_RELIABILITY(TEN, -1)
    assert "at most" in udfs.PLOTTING_POSITIONS(1e12)


def test_the_rank_study_ends_with_all_the_values():
    assert [row[0] for row in udfs.WEIBULL_RANK_STUDY(TEN, 4) if row[1] == "benard"] == [4, 8, 10, "rms"]


def test_plotting_positions_follow_their_definitions():
    assert flat(udfs.PLOTTING_POSITIONS(2)) == pytest.approx([0.7 / 2.4, 1.7 / 2.4])
    assert flat(udfs.PLOTTING_POSITIONS(2, "exact")) == pytest.approx([1 - 0.5**0.5, 0.5**0.5])


@given(
    st.lists(
        st.tuples(st.floats(1e-300, 1e300), st.booleans(), st.sampled_from([1, 2, 10**9])),
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(["mle", "benard", "kaplan_meier"]),
)
def test_extreme_samples_give_numbers_or_named_refusals(rows, method):
    values, censored, counts = map(list, zip(*rows, strict=True))
    results = [
        udfs.WEIBULL_FIT(values, None, method, censored, counts),
        udfs.WEIBULL_LIFE(values, 0.1, 0.95, censored, counts),
        udfs.WEIBULL_RELIABILITY(values, 1.0, 0.95, censored, counts),
    ]
    assert fits_cells(results)
    assert "could not be calculated" not in str(results)


def test_intervals_in_cells_agree_with_scipy():
    lower, upper = ["From", 0, 1, 2, 2.5, 3], ["To", 1, 2, 3, None, None]
    table = dict(
        udfs.WEIBULL_FIT(lower, censored=[None, 0, 0, 0, 0, 1], counts=[None, 2, 3, 5, 1, 9], upper=upper)
    )
    data = stats.CensoredData([2.5], left=[1] * 2, right=[3] * 9, interval=[[1, 2]] * 3 + [[2, 3]] * 5)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (table["shape"], table["scale"], table["failures"]) == pytest.approx((shape, scale, 11), rel=1e-4)


def test_entry_ages_reach_the_life_and_the_reliability():
    entry = [None, 20, 40, 0, 90, 100, 100, 150, 150, 200]
    bound = udfs.WEIBULL_LIFE(TEN, 0.1, 0.95, entry=entry)
    assert bound < udfs.WEIBULL_LIFE(TEN, 0.1, 0.95)
    assert udfs.WEIBULL_RELIABILITY(TEN, bound, 0.95, entry=entry) == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"entry": ["Entry", None, 5, 21, 0]}, "#NUM! entry: row 4 holds 21, which is after"),
        ({"entry": [None, None, -5, 0, 0]}, "#NUM! entry: row 3 holds -5"),
        ({"upper": [None, None, 11, 19, None]}, "#NUM! upper: row 4 holds 19, which is below"),
        ({"upper": [None, 5, 11, 21, None]}, "#NUM! upper: row 2 has no value beside it"),
        ({"upper": [None, None, 11, 21, 31], "censored": [None, None, 0, 0, 1]}, "#NUM! upper: row 5 says"),
        ({"entry": [None, None, 5, 5, 5], "method": "benard"}, "#NUM! method: units with entry ages"),
    ],
)
def test_a_row_that_cannot_be_is_named(arguments, message):
    assert udfs.WEIBULL_FIT(["Life", None, 10, 20, 30], **arguments).startswith(message)


@pytest.mark.parametrize(
    "block",
    [
        [[10, 20], [20, 30], [30, 40]],
        [["Life", "Count"], [5, 7], [9, 2], [3, 4]],
        [[life, life + 10, 1 + life % 3] for life in TEN],
        [TEN, [life + 10 for life in TEN]],
    ],
)
def test_columns_of_different_things_are_not_one_sample(block):
    for result in (udfs.WEIBULL_FIT(block), udfs.WEIBULL_LIFE(block, 0.1), udfs.WEIBULL_RANK_STUDY(block)):
        assert "select one column" in result


@pytest.mark.parametrize("order", [sorted, list])
def test_a_block_of_like_values_is_one_sample(order):
    lives = order(stats.weibull_min.rvs(2, size=30, random_state=1).tolist())
    block = [lives[start : start + 3] for start in range(0, 30, 3)]
    assert udfs.WEIBULL_FIT(block, "n") == 30
