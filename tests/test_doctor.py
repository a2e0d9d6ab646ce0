"""`xlcorrosion doctor`, with a stand-in APPDATA and no look at this PC's LibreOffice."""

import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from xlcorrosion.cli import app
from xlcorrosion.hosts import excel, libreoffice
from xlcorrosion.hosts.base import Finding
from xlcorrosion.report import pdf


@pytest.fixture(autouse=True)
def pc(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(
        libreoffice, "status", lambda: Finding("LibreOffice functions", "not applicable", "None.")
    )


@pytest.fixture
def printing(monkeypatch):
    monkeypatch.setattr(pdf, "render_pdf", lambda html: b"%PDF")
    monkeypatch.setattr(pdf, "engine", lambda: "A stand-in")


def doctor():
    result = CliRunner().invoke(app, ["doctor"])
    return result.exit_code, " ".join(result.output.split())


def test_an_addin_is_optional_but_must_match(printing, monkeypatch):
    code, output = doctor()
    assert code == 0
    for words in ("ok Python", "ok xlwings", "missing Excel add-in", "addin install", "ok PDF engine"):
        assert words in output
    excel.install()
    code, output = doctor()
    assert (code, "ok Excel add-in" in output, "Remedy" in output) == (0, True, False)
    monkeypatch.setattr(sys, "executable", str(Path("/moved/python").absolute()))
    code, output = doctor()
    assert (code, "broken Excel add-in: It starts" in output) == (1, True)


def test_no_pdf_engine_fails_with_the_remedy(monkeypatch):
    monkeypatch.setenv("XLCORROSION_PDF_ENGINE", "none")
    code, output = doctor()
    assert code == 1
    assert "missing PDF engine" in output
    assert "Remove that setting" in output


def test_one_failing_check_does_not_stop_the_others(printing, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlwings", None)
    monkeypatch.setattr(libreoffice, "status", lambda: 1 / 0)
    code, output = doctor()
    assert code == 1
    for words in ("broken xlwings", "pip install", "broken LibreOffice functions", "ok PDF engine"):
        assert words in output
