"""The parts of build_windows.py and check_windows.py that need no Wine."""

import importlib
import sys

import pytest

from tests.support import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    yield importlib.import_module
    for name in list(sys.modules):
        if name.partition(".")[0] in ("environment", "windows", "build_windows", "check_windows"):
            del sys.modules[name]


@pytest.mark.parametrize(
    ("windows", "same"),
    [
        ({"pof": 2.000000001e-20, "rows": [0.0, "ok"]}, True),
        ({"pof": 2e-20, "rows": [-1e-16, "ok"]}, True),
        ({"pof": 3e-20, "rows": [0.0, "ok"]}, False),
        ({"pof": None, "rows": [0.0, "ok"]}, False),
        ({"pof": 2e-20, "rows": [False, "act"]}, False),
        ({"pof": 2e-20, "rows": []}, False),
    ],
)
def test_figures_may_differ_by_rounding_alone(script, windows, same):
    differences, _ = script("windows.comparing").compare(windows, {"pof": 2e-20, "rows": [0.0, "ok"]})
    assert (not differences) == same


def test_a_check_that_cannot_run_says_so_and_does_not_pass(script, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(sys, "argv", ["check_windows.py"])
    assert script("check_windows").main() == 77
    assert "SKIPPED" in capsys.readouterr().out


def test_a_name_too_long_for_windows_is_not_shipped(script, tmp_path):
    (tmp_path / ("x" * 141)).touch()
    with pytest.raises(SystemExit, match="too long"):
        script("build_windows").write_zip(tmp_path, tmp_path / "out.zip")
