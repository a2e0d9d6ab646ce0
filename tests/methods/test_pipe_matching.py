"""Welds and defects paired between runs, against the truth of seeded synthetic lines."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scripts import synthetic_line
from xlcorrosion.methods import pipe_matching, pipe_surface, pipe_welds


def footprints(run):
    return pipe_surface.patches(run.start, run.length, run.clock, run.width, synthetic_line.DIAMETER)


def matched(line):
    sides = np.zeros(len(line.earlier.pit)), np.zeros(len(line.later.pit))
    aligned = [each for each in pipe_welds.align(line.earlier.welds, line.later.welds) if each.holds]
    return pipe_matching.match(aligned, footprints(line.earlier), footprints(line.later), sides)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("covered", [(0, 1), (0.55, 0.8)])
def test_the_true_pairs_are_found(seed, backward, covered):
    line = synthetic_line.line(seed, backward=backward, covered=covered)
    found = matched(line)
    paired = found.previous >= 0
    right = line.earlier.pit[found.previous[paired]] == line.later.pit[paired]
    assert right.sum() >= 0.95 * len(np.intersect1d(line.earlier.pit, line.later.pit))
    assert (~right).mean() <= 0.02
    assert found.alignment.backward == backward
    assert found.decoys < 0.1


@pytest.mark.parametrize("seed", range(4))
def test_the_welds_of_two_different_lines_do_not_align(seed):
    one, other = (synthetic_line.line(each).later.welds for each in (seed, seed + 50))
    assert not any(each.holds for each in pipe_welds.align(one, other))


def test_a_diversion_of_many_joints_is_crossed():
    welds = synthetic_line.line(1).earlier.welds
    diverted = np.concatenate([welds[:150], welds[149] + 11.5 * np.arange(1, 61), welds[170:] + 470])
    best = pipe_welds.align(welds, diverted)[0]
    assert best.holds
    assert best.place(welds[[20, 145, 175, 300]]) == pytest.approx(
        welds[[20, 145, 175, 300]] + [0, 0, 470, 470]
    )


def test_joints_of_one_length_pair_by_the_odometer():
    welds = 12.0 * np.arange(300)
    best = pipe_welds.align(welds, np.delete(welds * 1.004 + 1.5, [40, 200]))[0]
    assert best.later == pytest.approx(best.earlier * 1.004 + 1.5)
    assert len(best.later) == 298


def test_one_pair_does_not_turn_the_clock():
    welds = np.array([0, 12, 19, 31.2, 35, 46])
    size = np.array([30.0])
    earlier, later = (
        pipe_surface.patches(np.array([5.0]), size, np.array([at]), size, 610) for at in (4.0, 9.0)
    )
    assert pipe_matching.match(pipe_welds.align(welds, welds), earlier, later, (np.zeros(1),) * 2).count == 0


def test_a_defect_inside_is_not_one_outside():
    pit = pipe_surface.patches(*(np.array([each]) for each in (5.0, 30.0, 6.0, 30.0)), 610)
    found = [pipe_matching.assign(pit, pit, (np.zeros(1), np.array([side])))[0] for side in (0, np.nan, 1)]
    assert found == [0, 0, -1]


@settings(max_examples=40)
@given(*[st.lists(st.floats(0, 500), max_size=30)] * 2)
def test_any_welds_pair_in_order(earlier, later):
    for each in pipe_welds.align(np.array(earlier), np.array(later)):
        assert (np.diff(each.later) > 0).all()
        assert (np.diff(each.earlier) * (-1 if each.backward else 1) > 0).all()
        assert 0 < each.share <= 1
