"""Placeholders and named ranges. What was written is read back by openpyxl, which shares no code with it."""

import re
from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from tests.report.forms import SHEET_PART, edited, fill, make_form, parts, problems, sheet_of
from xlcorrosion.report.fill import package


def block(sheet, area):
    return [[cell.value for cell in row] for row in sheet[area]]


def test_a_whole_cell_is_typed_and_keeps_its_style():
    def more(book, sheet):
        sheet.write("A1", "{{ tubes.wall_mm }}", book.add_format({"bold": True, "num_format": "0.0"}))
        sheet.write("A2", " {{DUE}} ", book.add_format({"num_format": "dd/mm/yyyy"}))

    sheet = sheet_of(fill(make_form({"A3": "{{ site }}", "A4": "{{ flag }}"}, more), flag=True))
    assert block(sheet, "A1:A4") == [[0.8125], [datetime(2027, 3, 1)], [None], [True]]
    assert sheet["A1"].font.b
    assert [sheet[each].number_format for each in ("A1", "A2")] == ["0.0", "dd/mm/yyyy"]


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_date_in_a_general_cell_shows_as_that_date(date_1904):
    form = make_form({"A1": "{{ due }}", "A2": "{{ old }}", "B1": 7}, date_1904=date_1904)
    sheet = sheet_of(fill(form, old=date(1899, 1, 1)))
    assert block(sheet, "A1:B2") == [[datetime(2027, 3, 1), 7], ["1899-01-01", None]]
    assert (sheet["A1"].number_format, sheet["B1"].number_format) == ("yyyy-mm-dd", "General")


def test_a_number_is_not_shown_as_a_date():
    form = make_form({}, lambda b, s: s.write("B2", "{{ tubes.wall_mm }}", b.add_format({"num_format": 14})))
    assert "B2 is formatted as a date" in problems(form)[0]


def test_within_text():
    text = "{{ tag }} at {{ site }}: {{ tubes.wall_mm | decimals 1 }} by {{ due }}"
    text += ", {{tubes.inspections.n|last 1}}"
    assert sheet_of(fill(make_form({"A1": text})))["A1"].value == "E-101 at –: 0.8 by 2027-03-01, 41"


def test_a_placeholder_split_across_fonts_takes_its_first():
    def more(book, sheet):
        sheet.write_rich_string("A1", "Tag ", book.add_format({"bold": True}), "{{ t", "ag }} end")

    runs = sheet_of(fill(make_form({}, more)), rich_text=True)["A1"].value
    assert [str(run) for run in runs] == ["Tag ", "E-101", " end"]
    assert runs[1].font.b


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)"])
def test_text_like_a_formula_stays_text(text):
    sheet = sheet_of(fill(make_form({"A1": "{{ tag }}", "A2": "{{ tag }} x"}), tag=text))
    assert block(sheet, "A1:A2") == [[text], [f"{text} x"]]
    assert all(sheet[each].data_type == "s" and sheet[each].quotePrefix for each in ("A1", "A2"))


@given(st.text(min_size=1) | st.sampled_from(["{{ due }}", "<&>", "_x0041_", "a\r\nb", "\x00"]))
def test_any_text_comes_back_as_it_was(text):
    sheet = sheet_of(fill(make_form({"A1": "{{ tag }}", "A2": "[{{ tag }}]"}), tag=text))
    assert [unescape(sheet[each].value) for each in ("A1", "A2")] == [text, f"[{text}]"]


def test_headers_and_footers():
    def more(book, sheet):
        sheet.set_header("&L&12{{ tag }}")
        sheet.set_footer("&R{{ due }} &P")

    form = make_form({}, more)
    xml = parts(fill(form, tag="1 R&D"))[SHEET_PART].decode()
    assert "<oddHeader>&amp;L&amp;12 1 R&amp;&amp;D</oddHeader><oddFooter>&amp;R2027-03-01 &amp;P<" in xml
    assert "in the page header, it would be 305 characters" in problems(form, tag="x" * 300)[0]


def test_every_problem_is_named_at_once():
    def more(book, sheet):
        sheet.set_footer("{{ statsu }}")
        sheet.insert_textbox("D9", "{{ wall_mm }}")

    cells = {"A1": "{{ tga }}", "A2": "{{ tag", "A3": "See {{ tubes.inspections }}", "A4": '="{{ tag }}"'}
    cells |= {"A5": "{{ pipeline.defects }}", "A6": "{{ tag | first 2 }}"}
    expected = [
        'A1: "tga" is not a known placeholder; did you mean "tag"',
        "A2: a placeholder opens",
        "A3: .* alone in a cell",
        "A4: a formula",
        "A5: .* needs the pipeline study",
        "A6: .* is for tables",
        'Form: in the page footer, .* "status"',
        'B1: range tubes.wal_mm: .* "tubes.wall_mm"',
        'D9: in a text box, .* "tubes.wall_mm"',
    ]
    for problem, pattern in zip(
        problems(make_form(cells, more, {"tubes.wal_mm": "$B$1"})), expected, strict=True
    ):
        assert problem.startswith("form.xlsx, sheet Form")
        assert re.search(pattern, problem)


@pytest.mark.parametrize(
    "code", ["7*7", "tag.__class__", "tag.upper()", "tag | upper", "due.year", "tag[0]", ""]
)
def test_nothing_is_evaluated(code):
    assert "A1" in problems(make_form({"A1": f"{{{{ {code} }}}}"}))[0]


def test_tables_by_placeholder():
    cells = {"B2": "{{ tubes.inspections | headings }}", "E3": "{{ tubes.inspections.n | first 2 }}"}
    content = fill(
        make_form(cells | {"A4": "a", "G4": "g", "E5": "end", "F2": "{{ tubes.failed }}", "A9": 1})
    )
    assert block(sheet_of(content), "A2:G5") == [
        [None, "Readings", "UCL", None, None, None, None],
        [None, 25, 0.001, None, 25, None, None],
        ["a", 36, None, None, 36, None, "g"],
        [None, 41, 0.05, None, "end", None, None],
    ]
    assert sheet_of(content)["C5"].number_format == "0.0%"
    xml = parts(content)[SHEET_PART].decode()
    order = [(int(row), column) for column, row in re.findall(r'<c r="([A-Z])(\d+)"', xml)]
    assert order == sorted(set(order))


def test_new_rows_go_in_order_and_grow_the_dimension():
    xml = parts(fill(make_form({"A1": "{{ tubes.inspections }}", "A9": 1})))[SHEET_PART].decode()
    assert re.findall(r'<row r="(\d+)"', xml) == ["1", "2", "3", "9"]
    assert '<dimension ref="A1:B9"' in xml


def test_a_table_steps_over_merged_cells():
    def more(book, sheet):
        for row in (1, 2, 3):
            sheet.merge_range(f"A{row}:B{row}", "{{ tubes.inspections }}" if row == 1 else "")

    assert block(sheet_of(fill(make_form({}, more))), "A3:C3") == [[41, None, 0.05]]


@pytest.mark.parametrize(
    ("more", "why"),
    [
        (lambda b, s: s.write("B3", "Signed"), 'B3 already holds "Signed"'),
        (lambda b, s: s.write("B3", 0), 'B3 already holds "0"'),
        (lambda b, s: s.write("A2", "{{ tag }}"), "A2 already holds"),
        (lambda b, s: s.write("A3", "=1"), "A3 holds a formula"),
        (lambda b, s: s.merge_range("A3:B3", ""), "B3 is inside the merged cells A3:B3"),
        (lambda b, s: s.merge_range("B2:B3", ""), "B2 is inside the merged cells B2:B3"),
        (lambda b, s: s.print_area("A1:D2"), "A3 is outside the print area A1:D2"),
        (lambda b, s: s.set_row(2, options={"hidden": True}), "A3 is hidden"),
    ],
)
def test_a_table_that_does_not_fit(more, why):
    (problem,) = problems(make_form({"A1": "{{ tubes.inspections }}"}, more))
    assert problem.startswith('form.xlsx, sheet Form, A1: "tubes.inspections" does not fit: it needs A1:B3')
    assert why in problem


def test_an_excel_table_is_not_overrun_or_renamed():
    def more(book, sheet):
        sheet.add_table("A1:B3", {"columns": [{"header": "n"}, {"header": "{{ tag }}"}]})

    found = problems(make_form({"A2": "{{ tubes.inspections.n }}"}, more))
    assert "heading of an Excel table" in found[0]
    assert "A4 is outside the Excel table A1:B3" in found[1]


def test_named_ranges():
    names = {"Tag": "$A$1", "xlc_due": "$A$2", "tubes.inspections": "$C$1:$D$5"}
    names |= {"tubes.inspections.n.first": "$F$1:$F$2", "tubes.inspections.n.last": "$G$1:$G$2"}
    assert block(sheet_of(fill(make_form({}, names=names))), "A1:G3") == [
        ["E-101", None, 25, 0.001, None, 25, 36],
        [datetime(2027, 3, 1), None, 36, None, None, 36, 41],
        [None, None, 41, 0.05, None, None, None],
    ]


def test_a_name_on_merged_cells_of_a_sheet_with_an_awkward_name():
    def more(book, sheet):
        book.add_worksheet("Bob's (1), x").merge_range("B2:C3", "")
        book.define_name("tag", "='Bob''s (1), x'!$B$2:$C$3")

    assert sheet_of(fill(make_form({}, more))).parent.worksheets[1]["B2"].value == "E-101"


def test_the_forms_own_names_are_left_alone():
    cells = {"A1": "{{ tag }}", "B1": "Open", "B2": "Shut", "C1": "=1", "D1": "Ann"}
    names = {"Status": "$B$1:$B$2", "Site": "$C$1", "Approved.by": "$D$1", "Settings": "$E$1:$E$2"}
    sheet = sheet_of(fill(make_form(cells, names=names)))
    assert block(sheet, "B1:E2") == [["Open", "=1", "Ann", None], ["Shut", None, None, None]]


@pytest.mark.parametrize(
    ("name", "area", "why"),
    [
        ("tubes.inspections", "$A$1:$B$2", "has 3 rows, and its range A1:B2 has 2"),
        ("tubes.inspections", "$A$1:$A$4", "has 2 columns"),
        ("tubes.inspections", "$A$1:$B$9", 'A9, which already holds "old"'),
        ("tubes.wall_mm", "$A$1:$A$2", "is a single value"),
        ("tag", "$A$9", 'already holds "old"'),
        ("tag", "#REF!", "not one block"),
        ("xlc.nothing", "$A$1", "not a known placeholder"),
    ],
)
def test_a_named_range_that_cannot_be_filled(name, area, why):
    (problem,) = problems(make_form({"A9": "old"}, names={name: area}))
    assert f"range {name}: " in problem
    assert why in problem


def test_prefixed_xml_and_cells_without_addresses():
    def change(xml):
        xml = re.sub(r' r="\w+"', "", xml).replace('xmlns="', 'xmlns:x="')
        return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml)

    form = make_form({"A1": "Tag {{ tag }}", "B1": "{{ tubes.inspections.n }}", "A2": "kept"})
    content = fill(edited(form, SHEET_PART, change))
    assert block(sheet_of(content), "A1:B3") == [["Tag E-101", 25], ["kept", 36], [None, 41]]
    assert not re.search(r"<(?!/?x:|\?)", parts(content)[SHEET_PART].decode())


def test_files_that_are_no_forms(monkeypatch):
    form = make_form({"A1": "{{ tag }}"})
    assert "no placeholder" in problems(make_form({"A1": "Tag"}))[0]
    assert "password" in problems(b"\xd0\xcf\x11\xe0")[0]
    doctype = edited(form, SHEET_PART, lambda xml: xml.replace("<worksheet", "<!DOCTYPE a><worksheet"))
    for damaged in (b"", form[:900], doctype, edited(form, SHEET_PART, lambda xml: xml[:-9])):
        assert "damaged" in problems(damaged)[0]
    assert "a cell holds 32,767" in problems(form, tag="x" * 40_000)[0]
    monkeypatch.setattr(package, "LARGEST_UNPACKED", 1000)
    assert "unpacks to more" in problems(form)[0]
