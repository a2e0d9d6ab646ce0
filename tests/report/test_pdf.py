"""PDFs are read back with pypdf. What is expected is the text that went in."""

import base64
import io
import os
import socketserver
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.support import ROOT
from xlcorrosion.report.pdf import ENGINES, PdfUnavailable, browser, engine, engines, render_pdf

posix_only = pytest.mark.skipif(os.name == "nt", reason="the stand-in browser is a shell script")


@pytest.fixture(autouse=True)
def _no_chosen_engine(monkeypatch):
    monkeypatch.delenv("XLCORROSION_PDF_ENGINE", raising=False)


def use(name, monkeypatch):
    monkeypatch.setenv("XLCORROSION_PDF_ENGINE", name)
    if engine() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the {name} PDF engine is not installed")


@pytest.fixture(params=ENGINES)
def each_engine(request, monkeypatch):
    use(request.param, monkeypatch)


@pytest.fixture
def bare_computer(monkeypatch, tmp_path):
    monkeypatch.setattr(engines, "_weasyprint", lambda: "WeasyPrint cannot load.")
    monkeypatch.setattr(engines, "_plutoprint", lambda: "PlutoPrint cannot load.")
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("PATH", str(tmp_path))
    for name in ("XLCORROSION_BROWSER", "PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def listener():
    """A loopback address, and the connections made to it."""
    connections = []
    with socketserver.TCPServer(("127.0.0.1", 0), lambda _, peer, __: connections.append(peer)) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_address[1]}", connections
        server.shutdown()


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def svg(text):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="200" height="30"><text y="20">{text}</text></svg>'


def logo_that_refers_to(base):
    image = f'<image href="{base}/a.svg" width="200" height="30"/>'
    return base64.b64encode(svg("").replace("<text", f"{image}<text").encode()).decode()


@pytest.mark.usefixtures("each_engine")
def test_paper_size_margin_boxes_and_data_urls():
    image = base64.b64encode(svg("chart").encode()).decode()
    content = render_pdf(f"""<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>E-101</title>
        <style>@page {{ size: A4; margin: 25mm; @top-left {{ content: "Bundle" }}
        @bottom-right {{ content: "Page " counter(page) " of " counter(pages) }} }}</style></head><body>
        <p>Inspeção ±0.1</p><img src="data:image/svg+xml;base64,{image}">
        <p style="break-before: page">Evidence</p></body></html>""")
    first, second = pages(content)
    assert "Page 1 of 2" in first
    assert "Page 2 of 2" in second
    assert {"Inspeção", "±0.1", "chart", "Bundle"} <= set(first.split())
    # Nothing else, so no date or address from the browser's own header and footer.
    assert sorted(second.split()) == ["2", "2", "Bundle", "Evidence", "Page", "of"]
    reader = PdfReader(io.BytesIO(content))
    assert reader.metadata.title == "E-101"
    assert float(reader.pages[0].mediabox.width) == pytest.approx(210 / 25.4 * 72, abs=1)


@pytest.mark.usefixtures("each_engine")
def test_nothing_is_fetched_and_no_script_runs(listener, tmp_path):
    address, connections = listener
    (tmp_path / "a.svg").write_text(svg("private"), encoding="utf-8")
    (tmp_path / "a.css").write_text('body::after { content: "private" }', encoding="utf-8")
    (tmp_path / "a.html").write_text("private", encoding="utf-8")
    references = "".join(
        f"""<link rel="stylesheet" href="{base}/a.css"><style>@import "{base}/a.css";</style>
        <link rel="preconnect" href="{base}"><link rel="attachment" href="{base}/a.html">
        <img src="{base}/a.svg"><object data="{base}/a.svg"></object><iframe src="{base}/a.html"></iframe>
        <svg width="200" height="30"><image href="{base}/a.svg" width="200" height="30"/></svg>
        <img src="data:image/svg+xml;base64,{logo_that_refers_to(base)}">
        <META http-equiv="refresh" content="0; url={base}/a.html">"""
        for base in (tmp_path.as_uri(), address)
    )
    content = render_pdf(f"<p>Report</p>{references}<script>document.write('ran')</script>")
    assert " ".join(pages(content)).strip() == "Report"
    assert not PdfReader(io.BytesIO(content)).attachments
    assert connections == []


@pytest.mark.usefixtures("each_engine")
def test_links_to_other_reports_stay_relative():
    address = "assets/Unit%201/Jo%C3%A3o%23%27.pdf"
    content = render_pdf(
        f'<a class="tag" href="{address}">E-1</a> <a href="#end">down</a><p id="end">End</p>'
    )
    links = [each.get_object() for each in PdfReader(io.BytesIO(content)).pages[0].annotations]
    assert [each["/A"]["/URI"] for each in links if "/A" in each] == [address]
    assert len(links) == 2


@pytest.mark.usefixtures("each_engine")
def test_text_can_be_searched_whatever_it_holds():
    style = "<style>p { font-family: 'Liberation Sans' }</style>"
    (text,) = pages(render_pdf(f"{style}<p>The first fit, flagged\0 \ud800 β ≤ √2"))
    assert text.startswith("The first fit, flagged")
    assert text.endswith("β ≤ √2")


@pytest.mark.parametrize("name", ["weasyprint", "plutoprint"])
def test_the_same_page_gives_the_same_bytes(name, monkeypatch):
    use(name, monkeypatch)
    content = render_pdf("<p>Report</p>")
    assert "/CreationDate" not in PdfReader(io.BytesIO(content)).metadata
    assert render_pdf("<p>Report</p>") == content


def test_plutoprint_takes_over_quietly_when_pango_is_missing(tmp_path):
    """WeasyPrint's real import runs, and fails, because its libraries cannot be opened."""
    program = """
import cffi, pathlib, sys
dlopen = cffi.FFI.dlopen
cffi.FFI.dlopen = lambda self, name, flags=0: dlopen(self, "absent-" + name, flags)
from xlcorrosion.report.pdf import engine, render_pdf
assert "weasyprint" not in sys.modules
assert engine().startswith("PlutoPrint")
pathlib.Path(sys.argv[1]).write_bytes(render_pdf("<p>Verdict</p>"))
"""
    output = tmp_path / "out.pdf"
    result = subprocess.run([sys.executable, "-c", program, output], cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert pages(output.read_bytes()) == ["Verdict"]


def test_weasyprint_is_preferred(monkeypatch):
    use("weasyprint", monkeypatch)
    monkeypatch.delenv("XLCORROSION_PDF_ENGINE")
    assert engine().startswith("WeasyPrint ")


@pytest.mark.usefixtures("bare_computer")
@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        (
            "XLCORROSION_PDF_ENGINE",
            "",
            "PlutoPrint cannot load. No browser was found. Install xlcorrosion again",
        ),
        ("XLCORROSION_PDF_ENGINE", "None", "switched off"),
        ("XLCORROSION_PDF_ENGINE", "weasyprint", "Leave out --pdf-engine.*install Pango"),
        ("XLCORROSION_PDF_ENGINE", "browser", "No browser was found"),
        ("XLCORROSION_PDF_ENGINE", "word", '"word": use weasyprint, plutoprint, browser or none'),
        ("XLCORROSION_BROWSER", "absent.exe", '"absent.exe", which is not a program'),
    ],
)
def test_without_an_engine_the_remedy_is_given(monkeypatch, variable, value, message):
    monkeypatch.setenv(variable, value)
    assert engine() is None
    with pytest.raises(PdfUnavailable, match=message):
        render_pdf("<p>Report</p>")


@pytest.mark.usefixtures("bare_computer")
def test_edge_is_found_where_windows_keeps_it(monkeypatch, tmp_path):
    edge = tmp_path / "Microsoft" / "Edge" / "Application" / "msedge.exe"
    edge.parent.mkdir(parents=True)
    edge.touch()
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    assert engine() == f"browser ({edge})"


@posix_only
@pytest.mark.parametrize(
    ("script", "seconds", "message"),
    [
        ("#!/bin/sh\necho blocked by policy >&2; exit 3", 60, "exit code 3: blocked by policy"),
        ("#!/bin/sh\nwhile :; do :; done", 0.2, "within 0.2 seconds"),
        (
            '#!/bin/sh\nfor a; do case $a in --print-to-pdf=*) echo %PDF-1.4 > "${a#*=}";; esac; done',
            60,
            "wrote no PDF",
        ),
        ("not a program", 60, "could not be started"),
    ],
)
def test_a_failing_browser_is_explained(monkeypatch, tmp_path, script, seconds, message):
    program = tmp_path / "browser"
    program.write_text(script, encoding="utf-8")
    program.chmod(0o755)
    monkeypatch.setenv("XLCORROSION_PDF_ENGINE", "browser")
    monkeypatch.setenv("XLCORROSION_BROWSER", str(program))
    monkeypatch.setattr(browser, "TIME_LIMIT_SECONDS", seconds)
    with pytest.raises(PdfUnavailable, match=message):
        render_pdf("<p>Report</p>")


@pytest.mark.parametrize("user", [0, 1000])
def test_the_sandbox_is_off_only_for_root(monkeypatch, user):
    commands = []
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(browser, "_run", lambda command, log: commands.append(command))
    with pytest.raises(browser.BrowserFailed):
        browser.print_page(Path("chromium"), "")
    assert ("--no-sandbox" in commands[0]) == (user == 0)
