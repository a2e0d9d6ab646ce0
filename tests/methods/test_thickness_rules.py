"""Expected values are worked by arithmetic, with readings whole years apart."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.methods import thickness
from xlcorrosion.methods.thickness_rules import Constants, History, Outlook, governing_rate, next_interval

YEAR = 365.25


def history(*readings, **more):
    return History([YEAR * year for year, _ in readings], [wall for _, wall in readings], **more)


@pytest.mark.parametrize(
    ("case", "rate", "rule"),
    [
        (history((0, 10), (4, 9), (8, 8.5)), 1.5 / 8, "long_term"),
        (history((0, 10), (4, 9.5), (8, 8.5)), 1 / 4, "short_term"),
        # Read again, the same or thicker.
        (history((0, 9.5), (16, 9.3), (19.9, 5.3), (20, 5.3)), 1, "short_term"),
        (history((0, 9.5), (16, 9.3), (19.8, 5.3), (19.9, 5.9), (20, 5.3)), 1, "short_term"),
        (history((0, 9.5), (16, 9.3), (19.4, 5.3), (19.7, 5.3), (20, 5.4)), 1, "short_term"),
        # A close reading, within and beyond the gauge's accuracy.
        (history((0, 10), (9.9, 9.25), (10, 9)), 0.1, "long_term"),
        (history((0, 10), (9.9, 9.3), (10, 9)), 3, "short_term"),
        (history((0, 7), (5, 7.1)), 0.0254, "minimum"),
        (history((6, 4), (8, 4), nominal=8, new_day=0), 0.5, "from_nominal"),
        (history((6, 7), (8, 7), nominal=8, new_day=0), 0.0254, "minimum"),
        (history((10, 7), nominal=8, new_day=0, circuit_rate=0.05), 0.1, "from_nominal"),
        (history((10, 7), nominal=8, new_day=0, circuit_rate=0.3), 0.3, "circuit"),
        (history((0.1, 7.6), nominal=8, new_day=0, replaced_rate=0.35), 0.35, "replaced"),
        (history((0, 8), (2, 7.8), replaced_rate=0.35, circuit_rate=0.3), 0.1, "long_term"),
        (history((0, 8), (2, 7.8), stated_rate=0.5), 0.5, "stated"),
        (history((0, 8), (2, 7.8), stated_rate=0.05), 0.1, "long_term"),
    ],
)
def test_rates(case, rate, rule):
    assert governing_rate(case) == (pytest.approx(rate), rule)


def test_the_minimum_rate_never_stands_in_for_an_unknown_one():
    assert governing_rate(history((0, 9))) is governing_rate(history((0, 9), (0.1, 8.9))) is None


@pytest.mark.parametrize(
    ("case", "years", "rule"),
    [
        (Outlook(0, "510"), 0, "at_limit"),
        (Outlook(3, "510"), 2, "short_life"),
        (Outlook(3, "570-1"), 1.5, "half_life"),
        (Outlook(50, "570-4"), 10, "code_cap"),
        (Outlook(50, "570-4", Constants(maximum_interval=20)), 20, "maximum_interval"),
        (Outlook(50, "570-2", Constants(maximum_interval=20), injection=True), 3, "injection_point"),
        (Outlook(None, "653"), 5, "unknown_rate"),
        (Outlook(12, "653", floor=True), 12, "floor_life"),
        (Outlook(50, "653", floor=True), 20, "floor_cap"),
        (Outlook(50, "653", stated=4), 4, "stated"),
        (Outlook(6, "653", stated=4), 3, "half_life"),
    ],
)
def test_intervals(case, years, rule):
    assert next_interval(case) == (years, rule)


@st.composite
def histories(draw):
    gaps = draw(st.lists(st.integers(1, 200) | st.integers(150, 3000), min_size=1, max_size=7))
    days = [sum(gaps[: n + 1]) for n in range(len(gaps))]
    walls = [draw(st.integers(400, 1000)) / 100 for _ in days]
    rates = st.none() | st.floats(0, 1)
    nominal = draw(st.sampled_from([None, 10.0]))
    return History(days, walls, Constants(), nominal, 0, draw(rates), draw(rates), draw(rates))


def years_ahead(case, code):
    rate = governing_rate(case)
    life = rate and thickness.remaining_life(case.wall, 3.5, rate.value)
    return next_interval(Outlook(life, code)).value, rate


@given(histories(), st.integers(1, 399), st.sampled_from(list(thickness.CAPS)))
def test_a_thinner_last_reading_never_gives_a_later_date(case, less, code):
    thinner = replace(case, walls=[*case.walls[:-1], case.walls[-1] - less / 100])
    (before, known), (after, _) = years_ahead(case, code), years_ahead(thinner, code)
    assert after <= before + 1e-6 or known is None


@given(histories().filter(lambda each: not each.one_survey), st.integers(1, 180))
def test_a_confirming_reading_lowers_the_rate_only_by_the_added_time(case, later):
    """The loss is the same, over a span that was no shorter than the last gap."""
    again = replace(case, days=[*case.days, case.days[-1] + later], walls=[*case.walls, case.wall])
    span = case.days[-1] - case.days[-2]
    assert governing_rate(again).value >= governing_rate(case).value * span / (span + later) - 1e-9


@given(st.lists(st.tuples(st.integers(200, 3000), st.floats(4, 10)), min_size=2, max_size=6))
def test_surveys_far_apart_give_the_plain_two_rates(steps):
    days = [sum(gap for gap, _ in steps[: n + 1]) for n in range(len(steps))]
    walls = [wall for _, wall in steps]
    plain = thickness.corrosion_rates(days, walls).governing
    assert governing_rate(History(days, walls)).value == pytest.approx(max(plain, 0.0254))
