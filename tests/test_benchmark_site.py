"""The synthetic site of the benchmark. No time is judged here."""

from collections import Counter
from importlib import import_module

import pytest

from tests.support import ROOT
from xlcorrosion.model.verdict import Status
from xlcorrosion.studies.asset import assess


@pytest.fixture
def workbooks(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return import_module("benchmarks._workbooks")


def test_the_site_has_the_documented_mix_and_every_file_a_verdict(workbooks, tmp_path):
    assessments = [assess(path, workbooks.AS_OF) for path in workbooks.write_site(tmp_path, 20)]
    assert {each.verdict.status for each in assessments} <= {Status.ACT, Status.PLAN, Status.OK}
    kinds = Counter(section.study.key for each in assessments for section in each.sections)
    assert kinds == {"thickness": 14, "tubes": 2, "failure_rate": 2, "life": 1, "pipeline": 1}


def test_a_smaller_site_is_the_start_of_a_larger_one(workbooks, tmp_path):
    few, many = workbooks.write_site(tmp_path / "few", 3), workbooks.write_site(tmp_path / "many", 6)
    assert [path.read_bytes() for path in few] == [path.read_bytes() for path in many[:3]]


def test_every_stage_is_reached_and_counted_once(workbooks, tmp_path, monkeypatch):
    stages = import_module("benchmarks._stages")
    monkeypatch.setattr(stages, "render_pdf", str.encode)
    seconds = stages.stage_seconds(workbooks.write_site(tmp_path, 1))
    assert list(seconds) == ["reading", "calculating", "charts", "HTML", "PDF", "xlsx and JSON"]
    assert min(seconds.values()) >= 0
