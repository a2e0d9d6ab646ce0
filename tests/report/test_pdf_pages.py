"""How reports fall on the page, and in what type. PDFs are read back with pypdf."""

import io
import os
import re
import subprocess
import sys
from datetime import date

import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from tests.support import ROOT
from xlcorrosion import fonts
from xlcorrosion.report import pdf
from xlcorrosion.report.html import render_html
from xlcorrosion.resources import TEMPLATES
from xlcorrosion.studies.asset import assess

WORDS = "Some words that run on. "
ROWS = "".join(f"<tr><td>Next {WORDS * 9}</td><td>{WORDS * 9}</td></tr>" for _ in range(3))
TABLE = f'<table class="data"><thead><tr><th>Header</th><th>Other</th></tr></thead>{ROWS}</table>'
BLOCKS = {
    "paragraph": f"<p>Next {WORDS * 5}</p>",
    "list": f"<ul><li>Next {WORDS * 30}</li><li>Last</li></ul>",
    "figure": '<figure><div style="height: 70mm">Next</div></figure>',
    "short table": f'<div class="table together">{TABLE}</div>',
    "long table": f'<div class="table">\n<p class="caption">Caption</p>\n{TABLE}</div>',
    "subheading": f"<h3>Subheading</h3>\n{TABLE}",
}


@pytest.mark.parametrize("block", BLOCKS.values(), ids=BLOCKS)
def test_plutoprint_keeps_a_heading_with_what_follows_wherever_it_falls(block):
    sections = "".join(
        f'<section class="evidence"><div style="height: {height}mm"></div><h2>Heading</h2>\n{block}</section>'
        for height in range(170, 260, 3)
    )
    style = (TEMPLATES / "report.css").read_text(encoding="utf-8")
    with pdf.night("plutoprint"):
        content = pdf.render_pdf(f"<!DOCTYPE html><style>{style}</style><body>{sections}</body>")
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
    headed = [text for text in pages if re.search("Heading|Subheading|Caption", text)]
    assert len(headed) == 30
    assert all("Next" in text for text in headed)


def test_the_font_has_accents_greek_cyrillic_and_every_sign_in_the_templates():
    needed = set("ãçéøłőșğñßαβγΔμξσχΦДяії±×÷−≤≥≈≠√∞∑°²³⁶₁′·…–→‰")
    for template in TEMPLATES.rglob("*.html"):
        needed |= set(template.read_text(encoding="utf-8")) - set("\n\t")
    for file in fonts.FILES.values():
        assert needed - set(map(chr, TTFont(file).getBestCmap())) == set()


@pytest.mark.parametrize("engine", ["weasyprint", "plutoprint"])
def test_a_computer_with_no_fonts_prints_text_and_charts_in_ours(engine, tmp_path):
    with pdf.night(engine):
        if not pdf.engine():
            pytest.skip(f"{engine} cannot load")
    page = render_html(assess(ROOT / "workbooks" / "examples" / "pump_failures.xlsx", date(2026, 1, 1)))
    settings = tmp_path / "fonts.conf"
    settings.write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>", encoding="utf-8")
    program = """import sys; from xlcorrosion.report.pdf import render_pdf
sys.stdout.buffer.write(render_pdf(sys.stdin.buffer.read().decode()))"""
    chosen = {
        "XLCORROSION_PDF_ENGINE": engine,
        "FONTCONFIG_PATH": str(tmp_path),
        "FONTCONFIG_FILE": str(settings),
    }
    run = subprocess.run(
        [sys.executable, "-c", program],
        input=page.encode(),
        env=os.environ | chosen,
        cwd=ROOT,
        capture_output=True,
    )
    assert run.returncode == 0, run.stderr
    used, text = set(), ""
    for sheet in PdfReader(io.BytesIO(run.stdout)).pages:
        text += sheet.extract_text(
            visitor_text=lambda _, __, ___, font, ____: used.add(font and font["/BaseFont"])
        )
    assert {re.sub(r".*\+|-", "", name) for name in used if name} == {"LiberationSans", "LiberationSansBold"}
    assert "Further hours" in text  # An axis's name.


@pytest.mark.parametrize("engine", ["weasyprint", "plutoprint"])
def test_a_long_table_repeats_its_header_and_breaks_only_words_that_cannot_fit(engine):
    rows = f"<tr><td>{'N' * 150}&amp;</td><td>{WORDS * 6}</td><td>1,234.567</td></tr>" * 20
    style = (TEMPLATES / "report.css").read_text(encoding="utf-8")
    table = f'<table class="data text-3"><thead><tr><th>Header</th></tr></thead>{rows}</table>'
    with pdf.night(engine):
        if not pdf.engine():
            pytest.skip(f"{engine} cannot load")
        content = pdf.render_pdf(f"<!DOCTYPE html><style>{style}</style><body>{table}</body>")
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
    assert len(pages) > 1
    assert all("Header" in text for text in pages)
    whole = {*WORDS.split(), "1,234.567", "Header", "Page", "of", *"123456789"}
    assert {word for word in " ".join(pages).split() if word.strip("N&")} <= whole
    assert max(map(len, " ".join(pages).split())) < 70
