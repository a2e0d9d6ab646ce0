"""Lists that must not come out as a plain OK. The 85 % defects are past B31G's limit of 80 %."""

import pytest

from tests.studies.lists import HEADERS, PIPE, assessed, listed, loss
from xlcorrosion.model.verdict import Status
from xlcorrosion.report.json import render_json


@pytest.mark.parametrize(
    "name", ["Sleeve removed", "Proposed sleeve", "Temporary wrap", "Concrete sleeve", "Weld wrap"]
)
def test_a_sleeve_that_holds_no_pressure_repairs_nothing(tmp_path, name):
    assert listed(tmp_path, [[10, name, None, 1000], loss(10.2, 85, 100)]).verdict.status is Status.ACT


def test_a_repair_that_turns_the_verdict_is_warned_of(tmp_path):
    found = listed(tmp_path, [[10, "Sleeve", None, 1000], loss(10.2, 85, 100)])
    assert found.verdict.status is Status.OK
    assert "confirm the repair: row 3" in render_json(found)


@pytest.mark.parametrize(
    "row",
    [[2, "Anomaly near weld", 60, 300], [2, "Pipe mill anomaly", 85, 300], loss(2, 60, 0.3), loss(2, 60, 0)],
)
def test_a_deep_feature_that_was_not_judged_leaves_no_verdict(tmp_path, row):
    assert listed(tmp_path, [loss(1, 20, 30), row]).verdict.status is Status.NO_VERDICT


def test_megapascals_given_as_psi_are_warned_of(tmp_path):
    assert "check its unit" in render_json(listed(tmp_path, [loss(1, 20, 30)], MAOP="6.5 psi"))
    assert "check its unit" not in render_json(listed(tmp_path, [loss(1, 20, 30)]))


@pytest.mark.parametrize(("wall", "warned"), [(9.5, True), (6.4, False)])
def test_a_thicker_wall_taken_from_another_defect_is_warned_of(tmp_path, wall, warned):
    rows = [[*HEADERS, "Wall (mm)"], [0, "GW", None, None, 6.4], [*loss(1, 20, 30), wall], loss(2, 20, 30)]
    assert ("confirm it for row 4" in render_json(assessed(tmp_path, {"List": rows}, PIPE))) is warned
