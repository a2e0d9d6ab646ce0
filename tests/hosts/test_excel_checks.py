"""How `doctor` judges the COM server's answer and Defender's rules. check_windows.py runs the real DLL."""

import sys

import pytest

from xlcorrosion import udfs
from xlcorrosion.hosts.excel import client, defender

CHILDREN, CALLS = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


@pytest.mark.parametrize(
    ("program", "state", "words"),
    [
        (f"print({udfs.GUMBEL_UCL([1.31, 1.12, 1.25, 1.40, 1.18], 0.8)})", "ok", "0.1425"),
        ("print(0.15)", "broken", "0.15"),
        ("raise SystemExit('Bad EXE format')", "broken", "Bad EXE format"),
        ("import os; os._exit(5)", "broken", "exit code 5"),
    ],
    ids=["right", "wrong", "error", "crash"],
)
def test_only_the_right_answer_passes(program, state, words):
    finding = client.judge([sys.executable, "-c", program])
    assert (finding.state, words in finding.detail, finding.remedy is None) == (state, True, state == "ok")


def test_a_server_that_hangs_is_broken(monkeypatch):
    monkeypatch.setattr(client, "_MOST_SECONDS", 0.1)
    assert "did not answer" in client.judge([sys.executable, "-c", "import time; time.sleep(5)"]).detail


@pytest.mark.parametrize(
    ("values", "state", "words"),
    [
        ([], "ok", "creating child processes"),
        ([(CHILDREN, "2"), (CALLS, 0), ("another", 1)], "ok", "creating child processes"),
        ([(CHILDREN, "1")], "warning", "creating child processes"),
        ([("ASRRules", f"{CHILDREN}=2|{CALLS}=6")], "warning", "Win32 API calls"),
    ],
)
def test_a_rule_that_blocks_is_named_and_one_that_audits_is_not(values, state, words):
    finding = defender.judge(values)
    assert (finding.state, words in finding.detail) == (state, True)
