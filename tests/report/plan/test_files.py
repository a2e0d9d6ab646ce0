"""The plan's files are read back with other libraries. What is expected is what went in."""

import io
import json
import os
from datetime import date, datetime
from urllib.parse import unquote

import openpyxl
import pytest
from pypdf import PdfReader

from tests.report.plan.sample import AWKWARD, MARKUP, entry, made, small_site, working_site
from tests.support import TODAY
from xlcorrosion.report.look import PLAIN, Look
from xlcorrosion.report.pdf import engine
from xlcorrosion.report.plan import Plan, pages, render_plan

ORDER = ["A-1", "A-2", "BAD", "E-10", "E-9", "NONE", "KEPT", "GONE", MARKUP]


def printed(plan, look=PLAIN):
    if engine() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no PDF engine is installed")
    reader = PdfReader(io.BytesIO(made(plan, "pdf", look)))
    return reader, " ".join(" ".join(page.extract_text() for page in reader.pages).split())


def test_json_is_always_offered_and_the_others_with_their_formats():
    assert [name for name, _ in render_plan(small_site(), PLAIN, ["html"])] == ["plan.json", "index.html"]


def test_json_is_most_urgent_first_and_flags_what_is_stale():
    assets = json.loads(made(small_site(), "json"))["assets"]
    assert [each["tag"] for each in assets] == ORDER
    assert [(each["tag"], each["status"], each["problems"]) for each in assets if each["stale"]] == [
        ("KEPT", "ok", ["KEPT.xlsx: the file is locked"]),
        ("GONE", "ok", ["The file has gone."]),
    ]
    assert [each["due"] for each in assets[:2]] == [None, "2025-12-16"]


def test_json_is_the_same_on_a_rerun():
    first = Plan([entry("A", "ok", 900, new=True)], TODAY)
    second = Plan([entry("A", "ok", 900, previous=first.entries[0].verdict)], date(2026, 1, 16), TODAY)
    assert made(first, "json") == made(second, "json")


def test_the_workbook_is_one_flat_table_in_which_stale_is_never_green():
    sheet, *_ = openpyxl.load_workbook(io.BytesIO(made(small_site(), "xlsx", Look(paper="Letter"))))
    header, *cells = sheet.iter_rows()
    rows = {row[0].value: {name.value: cell for name, cell in zip(header, row, strict=True)} for row in cells}
    assert list(rows) == ORDER
    kept, fresh = rows["KEPT"], rows[MARKUP]
    shown = [kept[key].value for key in ("Status", "Stale", "Problem", "Last confirmed")]
    assert shown == ["ok", "Yes", "KEPT.xlsx: the file is locked", datetime(2026, 1, 8)]
    assert (fresh["Status"].value, fresh["Stale"].value, fresh["Tag"].data_type) == ("ok", "No", "s")
    assert kept["Status"].fill.fgColor.rgb != fresh["Status"].fill.fgColor.rgb
    target = fresh["Report"].hyperlink.target.replace("\\", "/")
    assert (unquote(target), target[:11]) == (f"assets/{AWKWARD}.html", "assets/Área")
    assert sheet.page_setup.paperSize in (1, None)  # Letter, which is also the format's default.


def test_the_pdf_puts_trouble_first_and_takes_the_look():
    reader, text = printed(small_site(), Look(company="Example Refining", paper="Letter"))
    assert text.index("2 assets could not be assessed, and 1 asset has gone") < text.index("Now or overdue")
    assert text.count("Stale: OK") == 4
    assert "Example Refining" in text
    assert "400 days sooner" in text
    assert [round(float(each)) for each in reader.pages[0].mediabox[2:]] == [612, 792]


def test_a_long_pdf_counts_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(pages, "MOST_PRINTED", 10)
    monkeypatch.setattr(pages, "MOST_PRINTED_ABOVE", 1)
    _, text = printed(small_site())
    assert "Not listed here: 1 No verdict; 3 OK (2 of them stale);" in text
    assert "And 2 more" in text


@pytest.mark.parametrize("ending", ["html", "xlsx", "json"])
@pytest.mark.parametrize("entries", [[], [entry("caf\udce9", "ok", 400)]], ids=["empty", "undecodable name"])
def test_unusual_sites_still_have_a_plan(entries, ending):
    assert made(Plan(entries, TODAY), ending).startswith((b"<!DOCTYPE", b"PK", b"{"))


def test_json_lists_the_work_and_the_questions_by_remedy():
    document = json.loads(made(working_site(), "json"))
    first, *_, deferred = (each for each in document["work"] if each["item"] in ("N1", "N2"))
    assert first == document["work"][0]
    assert [first[key] for key in ("tag", "site", "action", "due")] == ["V-1", "North", "repair", None]
    assert (deferred["due"], deferred["deferral"]["approved_by"]) == ("2026-05-15", "Integrity engineer")
    assert [(each["remedy"], each["tags"]) for each in document["questions"]] == [
        ("Say what Grenzwert means.", ["Q-1", "Q-2"])
    ]
    assert [each["tag"] for each in document["assets"] if each["analysis_only"]] == ["Alumina"]
    assert document["notes"] == ["No PDF could be printed tonight."]


def test_the_workbook_gains_the_work_and_the_questions():
    book = openpyxl.load_workbook(io.BytesIO(made(working_site(), "xlsx")))
    assert book.sheetnames == ["Plan", "Work", "Questions", "Notes"]
    header, *rows = book["Work"].values
    deferred = dict(zip(header, next(row for row in rows if row[1] == "N2"), strict=True))
    shown = [deferred[key] for key in ("Due", "Deferred from", "Approved by", "Shutdown")]
    assert shown == [datetime(2026, 5, 15), datetime(2026, 1, 10), "Integrity engineer", "Spring"]
    assert len(rows) == 12
    assert [row[:3] for row in book["Questions"].values][1:] == [("Say what Grenzwert means.", "withhold", 2)]


def test_the_pdf_has_every_list():
    _, text = printed(working_site())
    wanted = ["No PDF could", "Repair N1", "Measure 5 items", "Approved by Integrity engineer"]
    wanted += ["Say what Grenzwert", "Spring · North, from 25 April 2026", "2.0, and rising", "Alumina"]
    assert [text.index(each) for each in wanted] == sorted(text.index(each) for each in wanted)
