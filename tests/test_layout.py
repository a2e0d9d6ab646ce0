"""The layout that docs/architecture.md describes."""

import re

import pytest

import xlcorrosion
from tests.support import ROOT
from xlcorrosion.studies.catalogue import stakes, studies

PACKAGE = ROOT / "xlcorrosion"
STAGES = {
    "__init__",
    "schema",
    "names",
    "records",
    "analysis",
    "questions",
    "work",
    "stakes",
    "charts",
    "export",
    "headings",
}


@pytest.mark.parametrize("key", studies())
def test_every_study_has_the_same_files(key):
    assert {path.stem for path in (PACKAGE / "studies" / key).iterdir()} - {"__pycache__"} == STAGES


@pytest.mark.parametrize("key", studies())
def test_a_study_stakes_only_its_own_fields(key):
    study = studies()[key]
    fields = {
        each.key
        for layout in (study.layout, *study.companions)
        for each in (*layout.columns, *layout.settings)
    }
    named = {name for each in stakes(key).numbers for name in (each.key, each.like) if name}
    assert named | {each.key for each in stakes(key).labels} | {*stakes(key).closing} <= fields


def test_the_reader_knows_no_study_by_name():
    quoted = re.compile("|".join(f'"{key}"' for key in studies()))
    assert [
        path.name for path in (PACKAGE / "reading").rglob("*.py") if quoted.search(path.read_text("utf-8"))
    ] == []


def test_assess_keeps_its_released_path():
    from xlcorrosion.studies.asset import assess

    assert xlcorrosion.assess is assess
