"""Pooled growth, against simulated pits whose true rates are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcorrosion.methods import pipe_growth

YEARS = 7.0


def pits(seed, fast=0.005, tool=0.05, count=1200):
    random = np.random.default_rng(seed)
    joint = np.sort(random.integers(400, size=count))
    inside = (joint >= 240) & (joint < 256)
    rate = np.where(inside, fast, 0.005) * random.gamma(11, 1 / 11, count)
    return rate * YEARS + random.normal(0, tool * 2**0.5, count), joint, rate, inside


def test_a_fast_stretch_is_found_and_the_rest_is_left_alone():
    rates, covered, alarmed, extra = [], [], [], 0
    for seed in range(30):
        change, joint, rate, inside = pits(seed, fast=0.025)
        found = pipe_growth.pool(change, change, joint, YEARS, 0.078)
        assert any(each.first <= 252 and each.last >= 243 for each in found.stretches)
        alarmed.append((found.upper[~inside] > 0.015).mean())
        extra += len(found.stretches) - 1
        rates.append(np.median(found.mean[inside]))
        covered.append((found.upper >= rate)[inside].mean())
    assert extra <= 2
    assert np.mean(alarmed) < 0.01
    assert np.mean(rates) == pytest.approx(0.025, rel=0.1)
    assert np.mean(covered) > 0.9


def test_an_even_line_seldom_has_a_stretch_and_its_bound_covers():
    stretches, covered, errors = 0, [], []
    for seed in range(40):
        change, joint, rate, _ = pits(seed)
        found = pipe_growth.pool(change, change, joint, YEARS, 0.078)
        stretches += len(found.stretches)
        covered.append((found.upper >= rate).mean())
        errors.append(np.std(found.mean - rate) / np.std(change / YEARS - rate))
    assert stretches <= 2
    assert np.mean(covered) >= 0.94
    assert max(errors) < 0.35  # Against each pit's own rate.


def test_a_pit_beyond_tool_error_keeps_its_rate_and_spares_its_joint():
    change, joint, _, _ = pits(1)
    change[600] = 0.45
    found = pipe_growth.pool(change, change, joint, YEARS, 0.078)
    assert found.own[600]
    assert found.mean[600] == pytest.approx(0.45 / YEARS)
    assert found.mean[[599, 601]].max() < 0.008


def test_a_deep_defect_that_is_new_has_its_own_rate():
    change, joint, _, _ = pits(2)
    least = change.copy()
    change[5], least[5] = np.nan, 0.5
    assert pipe_growth.pool(change, least, joint, YEARS, 0.078).mean[5] == pytest.approx(0.5 / YEARS)


def test_a_bias_that_exaggerates_growth_is_removed_only_as_far_as_it_is_proven():
    found = pipe_growth.tool_bias(np.array([0.02, 0.04, 0.06, 0.03, 0.05]))
    assert (found.mean, found.removed) == pytest.approx((0.04, 0.020368), abs=1e-6)  # 0.04 − 2.7764·s/√5
    assert pipe_growth.tool_bias(np.array([0.02, 0.04])) is None


@settings(max_examples=60)
@given(st.lists(st.tuples(st.floats(-0.9, 0.9), st.integers(0, 12)), min_size=3, max_size=40))
def test_any_changes_give_ordered_rates(rows):
    change, joint = map(np.array, zip(*rows, strict=True))
    found = pipe_growth.pool(change, change, joint, YEARS, 0.078)
    assert np.isfinite(found.upper).all()
    assert ((found.mean >= 0) & (found.upper >= found.mean)).all()
