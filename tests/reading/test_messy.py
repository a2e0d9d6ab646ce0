"""Files as people save them. What each must give is the result of the same study's clean file."""

import re
import unicodedata
import zipfile
from dataclasses import replace
from datetime import date

import pytest

from tests.reading.samples import SAMPLES, Shown, assessed, in_portuguese, result, save_book, save_text
from xlcorrosion.report.record import skipped_by_reason

_UNIT = re.compile(r"(.*) \((.*)\)")


@pytest.fixture(scope="module", params=SAMPLES)
def study(request, tmp_path_factory):
    """A sample, and the result of its clean workbook."""
    sample = SAMPLES[request.param]
    return sample, result(assessed(save_book(tmp_path_factory.mktemp("clean"), sample.rows)))


def numbers(change):
    return lambda cell: change(cell) if isinstance(cell, int | float) else cell


def dates(change):
    return lambda cell: change(cell) if isinstance(cell, date) else cell


def split(label):
    match = _UNIT.fullmatch(label)
    return match.groups() if match else (label, None)


def with_units_in_cells(sample):
    def written(label, cell):
        return f"{cell} {split(label)[1]}" if split(label)[1] and cell is not None else cell

    settings = [[label, written(label, value)] for label, value in sample.settings]
    body = [list(map(written, sample.header, row)) for row in sample.body]
    return replace(sample, settings=settings, body=body).relabelled(lambda label: split(label)[0])


def row_of(sample, label, reading=None):
    row = [label] + [None] * (len(sample.header) - 1)
    row[sample.reading] = reading
    return row


def with_units_row(sample, form):
    names, units = zip(*map(split, sample.header), strict=True)
    return [*sample.top, names, [unit and form.format(unit) for unit in units], *sample.body]


def with_names_over_two_rows(sample):
    halves = [label.split(" ", 1) if " " in label else [None, label] for label in sample.header]
    return [*sample.top, *zip(*halves, strict=True), *sample.body]


def without_accents(text):
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


comma = numbers(lambda number: str(number).replace(".", ","))
grouped = numbers(lambda number: f"{number:,.4f}")
grouped_with_points = numbers(lambda number: grouped(number).translate(str.maketrans(",.", ".,")))
_MESES = ["jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"]

# Each gives rows that are saved both as a workbook and as text.
LAYOUTS = {
    "as it is": lambda s: s.rows,
    "numbers as text": lambda s: s.mapped(numbers(lambda number: f" {number}\xa0")).rows,
    "decimal commas": lambda s: s.mapped(comma).rows,
    "units in cells": lambda s: with_units_in_cells(s).rows,
    "capitals": lambda s: s.relabelled(str.upper).rows,
    "stray spaces": lambda s: s.relabelled(lambda text: f" {text.replace(' ', '  ').lower()}\xa0").rows,
    "line breaks": lambda s: s.relabelled(lambda text: text.replace(" ", "\n")).rows,
    "Portuguese": lambda s: in_portuguese(s).rows,
    "Portuguese without accents": lambda s: in_portuguese(s).relabelled(without_accents).rows,
    "Portuguese units row": lambda s: with_units_row(in_portuguese(s), "{}"),
    "titles": lambda s: [["Inspection report 2023"], ["Sheet 1 of 1", None, "Rev. 2"], [], *s.rows],
    "a title on the header": lambda s: [*s.top, ["Results of the survey"], s.header, *s.body],
    "settings on the header": lambda s: [*s.settings, s.header, *s.body],
    "settings beneath": lambda s: [s.header, *s.body, [], *s.settings],
    "indented": lambda s: [[], *([None, None, *row] for row in s.rows)],
    "units row": lambda s: with_units_row(s, "{}"),
    "units row in brackets": lambda s: with_units_row(s, "[{}]"),
    "units twice": lambda s: [*s.top, s.header, [split(label)[1] for label in s.header], *s.body],
    "two-row header": with_names_over_two_rows,
    "header repeated": lambda s: [*s.rows[:-2], s.header, *s.rows[-2:]],
    "day first": lambda s: s.mapped(dates(lambda day: f"{day:%d/%m/%Y}")).rows,
    "month first": lambda s: s.mapped(dates(lambda day: f"{day.month}/{day.day}/{day:%y} 8:30 AM")).rows,
    "month names": lambda s: s.mapped(dates(lambda day: f"{day:%d-%b-%y}")).rows,
    "meses": lambda s: s.mapped(dates(lambda day: f"{day.day}/{_MESES[day.month - 1]}/{day.year}")).rows,
    "serial numbers": lambda s: s.mapped(dates(lambda day: (day - date(1899, 12, 30)).days)).rows,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_messy_layout_gives_the_clean_result(tmp_path, study, layout):
    sample, clean = study
    for save in (save_book, save_text):
        assert result(assessed(save(tmp_path, LAYOUTS[layout](sample)))) == clean, save.__name__


@pytest.mark.parametrize(
    ("encoding", "delimiter", "change"),
    [
        ("utf-8-sig", ",", grouped),
        ("utf-16", "\t", comma),
        ("utf-16-le", "\t", grouped),
        ("cp1252", ";", comma),
        ("cp850", ";", grouped_with_points),
        ("mac_roman", "|", comma),
    ],
)
def test_a_text_file_in_any_encoding_gives_the_clean_result(tmp_path, study, encoding, delimiter, change):
    sample, clean = study
    rows = replace(
        in_portuguese(sample).mapped(change), settings=in_portuguese(sample).mapped(comma).settings
    )
    assert result(assessed(save_text(tmp_path, rows.rows, delimiter, encoding))) == clean


@pytest.mark.parametrize("serial", [False, True])
def test_the_1904_system_gives_the_clean_result(tmp_path, study, serial):
    sample, clean = study
    sample = sample.mapped(dates(lambda day: (day - date(1904, 1, 1)).days)) if serial else sample
    assert result(assessed(save_book(tmp_path, sample.rows, date_1904=True))) == clean


def test_merged_headers_give_the_clean_result(tmp_path, study):
    sample, clean = study
    top = len(sample.top)

    def merge(sheet):
        sheet.merge_range(top, 0, top, len(sample.header) - 1, "Inspection results")
        for column, label in enumerate(sample.header):
            if split(label)[1] is None:
                sheet.merge_range(top + 1, column, top + 2, column, label)

    rows = with_units_row(sample, "({})")
    assert result(assessed(save_book(tmp_path, [*rows[:top], [], *rows[top:]], merge))) == clean


def test_hidden_rows_are_read_and_the_report_says_so(tmp_path, study):
    sample, clean = study
    hide = len(sample.rows) - 1
    found = assessed(
        save_book(tmp_path, sample.rows, lambda sheet: sheet.set_row(hide, 15, None, {"hidden": 1}))
    )
    assert result(found) == clean
    assert found.notes == ("Hidden rows of sheet Data were read like the others: 1.",)


@pytest.mark.parametrize("stated", [b"A1", b"A1:XFD1048576"])
def test_a_wrong_sheet_dimension_is_ignored(tmp_path, study, stated):
    sample, clean = study
    path = tmp_path / "wrong.xlsx"
    with zipfile.ZipFile(save_book(tmp_path, sample.rows)) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb'(?<=<dimension ref=")[^"]+', stated, source.read(name)))
    assert result(assessed(path)) == clean


@pytest.mark.parametrize(
    ("save", "missing", "total", "note"),
    [
        (save_book, ["n/a", "-", "Not inspected"], "Total", "Note: probe changed after lunch"),
        (save_text, ["N/D", "—", "não inspecionado"], "Média", "Obs.: sonda trocada"),
    ],
)
def test_every_skipped_row_is_counted(tmp_path, study, save, missing, total, note):
    sample, clean = study
    unread = [["Z9", *[word] * (len(sample.header) - 1)] for word in missing]
    unread = [[row[1], *row[1:]] if sample.header[0] == "Feature" else row for row in unread]
    first, second, *rest = sample.body
    body = [[], first, [], [], second, *unread, [note], *rest, row_of(sample, total, 12.5), [], [note]]
    found = assessed(save(tmp_path, replace(sample, body=body).rows))
    (table,) = found.tables
    counts = {group.reason: len(group.places) for group in skipped_by_reason(table)}
    kept = len(table) - len(sample.body)  # A study may keep such rows, to tell of what was never read.
    assert counts.pop("No reading", 0) + kept == 3
    assert counts == {"An empty row": 2, "A note": 2, "A total or other summary": 1}
    assert found.verdict.due == clean[1]
    assert kept or result(found) == clean


@pytest.mark.parametrize("header", ["Depth", "Depth (%)", "Depth (fraction)"])
@pytest.mark.parametrize("key", ["pipeline", "burst_tests"])
def test_a_depth_formatted_as_a_percentage_is_what_the_sheet_shows(tmp_path, key, header):
    clean = result(assessed(save_book(tmp_path, SAMPLES[key].rows)))
    for save, shown in ((save_book, lambda d: Shown(d / 100, "0.0%")), (save_text, "{}%".format)):
        assert result(assessed(save(tmp_path, with_depths(key, header, shown)))) == clean


@pytest.mark.parametrize("key", ["pipeline", "burst_tests"])
def test_bare_fractions_under_a_percent_header_are_refused(tmp_path, key):
    clean = result(assessed(save_book(tmp_path, SAMPLES[key].rows)))
    path = save_book(tmp_path, with_depths(key, "Depth (%)", lambda depth: depth / 100))
    (problem,) = assessed(path).problems
    assert '"Depth unit"' in problem.text
    assert result(assessed(path, **{"Depth unit": "fraction"})) == clean


@pytest.mark.parametrize("key", ["pipeline", "burst_tests"])
def test_one_fraction_among_percentages_is_warned_of(tmp_path, key):
    rows = with_depths(key, "Depth (%)", lambda depth: 0.35 if depth in (20, 22) else depth)
    assert any("was read as 0.35 %" in warning for warning in assessed(save_book(tmp_path, rows)).warnings)


@pytest.mark.parametrize("key", ["pipeline", "burst_tests"])
def test_a_fraction_that_lost_its_percent_format_is_not_a_hundredth(tmp_path, key):
    rows = with_depths(key, "Depth (%)", lambda depth: Shown(depth / 100, "0%"))
    rows[-1] = [cell.value if isinstance(cell, Shown) else cell for cell in rows[-1]]
    (table,) = assessed(save_book(tmp_path, rows)).tables
    (problem,) = table.problems
    assert problem.place.row == len(rows)
    assert "could be" in problem.text


def with_depths(key, header, change):
    sample = SAMPLES[key]
    at = sample.header.index("Depth (%)")
    body = [[*row[:at], row[at] and change(row[at]), *row[at + 1 :]] for row in sample.body]
    return replace(sample, header=[*sample.header[:at], header, *sample.header[at + 1 :]], body=body).rows
