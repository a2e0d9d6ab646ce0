"""Groups of defects, against a test of every pair and DNV-RP-F101's example."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components

from xlcorrosion.methods import burst, pipe_interaction, pipe_surface


def scattered(seed, count, reach):
    random = np.random.default_rng(seed)
    clock = np.where(random.random(count) < 0.03, np.nan, random.uniform(0, 12, count))
    sizes = random.lognormal(3.6, 1, (2, count))
    return pipe_surface.patches(random.uniform(0, reach, count), sizes[0], clock, sizes[1], 300)


def every_pair(first, second):
    along = abs(first.centre[:, None] - second.centre) <= first.half_length[:, None] + second.half_length
    apart = np.nan_to_num(abs(first.clock[:, None] - second.clock))
    return along & (np.minimum(apart, 12 - apart) <= first.half_width[:, None] + second.half_width)


@settings(max_examples=100)
@given(st.integers(0, 10**6), st.integers(1, 120), st.floats(0.5, 10))
def test_the_sweep_joins_what_a_test_of_every_pair_joins(seed, count, reach):
    patches = scattered(seed, count, reach)
    touching = every_pair(patches, patches)
    ours, theirs = pipe_interaction.connected(patches), connected_components(touching)[1]
    assert ((ours[:, None] == ours) == (theirs[:, None] == theirs)).all()
    assert np.array_equal(pipe_surface.touching(patches, patches), np.nonzero(touching))


@pytest.mark.parametrize(
    ("rule", "along", "around"),
    [("3t", 30, 30), ("6t", 60, 60), ("1in_6t", 25.4, 60), ("dnv", 154.92, 243.35)],  # For 600 × 10 mm.
)
def test_each_rule_reaches_as_far_as_it_says(rule, along, around):
    def joined(x, y):
        size, hours = np.full(2, 20.0), (11.9 + np.array([0, (20 + y) * 12 / (600 * np.pi)])) % 12
        pair = pipe_surface.patches(np.array([5, 5 + (20 + x) / 1000]), size, hours, size, 600)
        return len(set(pipe_interaction.group(pair, np.full(2, 600.0), np.full(2, 10.0), rule))) == 1

    assert joined(along - 0.1, around - 0.1)
    assert not joined(along + 0.1, 0)
    assert not joined(0, around + 0.1)


def dnv(_, depth, length):
    return burst.pressure("dnv", 812.8, 20.1, depth, length, 624)


@given(st.integers(0, 10**6))
def test_dnv_takes_the_weakest_of_every_run(seed):
    random = np.random.default_rng(seed)
    start, end = np.cumsum(random.uniform(5, 150, 24)).reshape(12, 2).T
    depth, label = random.uniform(1, 15, 12), np.repeat([0, 1], [5, 7])
    expected = [
        min(
            dnv(0, depth[a : b + 1] @ (end - start)[a : b + 1] / (end[b] - start[a]), end[b] - start[a])
            for a in rows
            for b in range(a, rows.stop)
        )
        for rows in (range(5), range(5, 12))
    ]
    assert dnv(0, *pipe_interaction.weakest_runs(start, end, depth, label, dnv)) == pytest.approx(expected)
