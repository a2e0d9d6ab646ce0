"""Several runs of one line. The truth is that of seeded synthetic lines, or is read off the rows."""

from datetime import date

import numpy as np
import pytest

from scripts import synthetic_line
from scripts.synthetic_line import DAYS, HEADERS, WALL
from tests.studies.lists import codes, column, decided, result
from tests.support import write_workbook
from xlcorrosion.assets.judging import assess
from xlcorrosion.batch.gathering import assess_paths
from xlcorrosion.report.html import render_html

AS_OF = date(2026, 12, 21)
PIPE = {"Diameter": "610 mm", "Grade": "X60", "MAOP": "7 MPa"}
WELDS = [0, 11.2, 23.3, 33.1, 45.5, 56.1, 68, 80.2, 88.9, 100.4, 112]


def written(folder, earlier, later):
    dated = ([*row, day] for day, rows in zip(DAYS, (earlier, later), strict=True) for row in rows)
    return write_workbook(folder / "line.xlsx", {"List": [[*HEADERS, "Date"], *dated]})


def judged(folder, earlier, later, **settings):
    return assess(written(folder, earlier, later), AS_OF, PIPE | settings)


def pit(distance, depth, clock="6:00", name="Metal loss"):
    return [distance, name, depth, 30, 30, clock, "External", WALL]


def mark(distance, name="Girth weld", length=None):
    return [distance, name, None, length, None, None, None, WALL]


def run(grown, *more, welds=WELDS):
    pits = (pit(weld + 3, 15 + at + grown) for at, weld in enumerate(WELDS[:-1]) if weld + 3 < welds[-1])
    return sorted([*map(mark, welds), *pits, *more], key=lambda row: row[0])


@pytest.mark.parametrize("backward", [False, True])
def test_a_line_s_pairs_rates_and_fast_stretch(tmp_path, backward):
    line = synthetic_line.line(3, 200, 500, backward=backward)
    earlier = list(line.earlier.rows())
    study = result(judged(tmp_path, earlier, line.later.rows()))
    pits = [each.pit[np.argsort(each.start.round(3), kind="stable")] for each in (line.earlier, line.later)]
    rows = [at for at, row in enumerate(earlier, 2) if row[1] == "Metal loss"]
    pit_of = dict(zip(rows, pits[0], strict=True))
    found = np.array([pit_of.get(each["previous_row"], -1) for each in study["defects"]])
    assert (found == pits[1]).sum() >= 0.95 * len(np.intersect1d(*pits))
    assert (found != pits[1])[found >= 0].mean() <= 0.02
    rates, fast = np.array([each["rate_mm_per_year"] for each in study["defects"]]) / WALL, line.fast[pits[1]]
    assert len(study["growth"]["fast_stretches"]) == 1
    assert np.median(rates[fast]) > 0.03
    assert np.quantile(rates[~fast], 0.98) < 0.015
    assert (rates >= line.rate[pits[1]]).mean() >= 0.94


def test_runs_on_sheets_and_in_files_match_as_in_one_table(tmp_path):
    earlier, later = run(0), run(7)
    rates = column(judged(tmp_path, earlier, later), "rate_mm_per_year")
    summary = [["Start date", "ILI vendor"], *([day, "A"] for day in DAYS)]
    sheets = {"Runs": summary, "ILI 2019": [HEADERS, *earlier], "ILI 2026": [HEADERS, *later]}
    found = assess(write_workbook(tmp_path / "sheets.xlsx", sheets), AS_OF, PIPE)
    assert column(found, "rate_mm_per_year") == rates
    assert column(found, "previous_row") == column(found, "row")
    assert column(found, "mean_rate_mm_per_year") == pytest.approx([0.01 * WALL] * 10, rel=1e-3)
    (folder := tmp_path / "files").mkdir()
    for day, rows in zip(DAYS, (earlier, later), strict=True):
        facts = [("Tag", "L-1"), ("Inspection date", day), *synthetic_line.SETTINGS]
        write_workbook(folder / f"{day}.xlsx", {"Asset": facts, "List": [HEADERS, *rows]})
    (joined,) = assess_paths([folder], AS_OF, {})
    assert column(joined, "rate_mm_per_year") == rates


def test_welds_that_do_not_align_fall_back_on_the_age(tmp_path):
    other = run(0, welds=[0, 5, 7, 21, 26, 41, 43, 60, 75, 79, 96, 112])
    found = judged(tmp_path, other, run(7), **{"In service": "2006-06-01"})
    assert codes(found, "inform") == ["runs-not-aligned"]
    assert column(found, "rate_mm_per_year")[0] == pytest.approx(0.22 * WALL / 10)
    assert set(column(found, "previous_row")) == {None}
    assert codes(judged(tmp_path, other, run(7))) == ["no-rate"]


@pytest.mark.parametrize(
    ("later", "asked"),
    [
        ([], True),
        ([pit(51.5, 22, "4:00")], True),
        ([pit(51.5, 70, "10:00")], True),
        ([mark(51, "Recoat", 1000)], True),
        ([pit(51.7, 64, "4:40")], False),
        ([mark(51, "Sleeve", 1000)], False),
        ([mark(50.5), mark(53)], False),
    ],
)
def test_a_deep_defect_must_be_found_again_sleeved_or_cut_out(tmp_path, later, asked):
    found = judged(tmp_path, run(0, pit(51.5, 71, "4:00")), run(2, *later))
    assert ("deep-defect-gone" in codes(found)) is asked


def test_a_deep_defect_that_has_gone_is_asked_about_even_with_no_welds(tmp_path):
    found = judged(
        tmp_path, [pit(10, 20), pit(500, 71)], [pit(10, 22), pit(505, 20)], **{"In service": "1990-01-01"}
    )
    assert codes(found) == ["deep-defect-gone"]


def test_the_remedy_for_a_defect_that_has_gone_works(tmp_path):
    path = written(tmp_path, run(0, pit(51.5, 71, "4:00")), run(2))
    found = decided(path, AS_OF, PIPE, "51.50 m", date(2020, 3, 1))
    assert (found.verdict.status, found.questions) == ("ok", ())


@pytest.mark.parametrize(("depth", "expected"), [(78, ["not-covered-by-run"]), (12, [])])
def test_what_a_partial_run_leaves_out_matters_if_it_could_need_a_dig(tmp_path, depth, expected):
    found = judged(tmp_path, run(0, pit(108, depth)), run(2, welds=WELDS[:8]))
    assert codes(found) == expected
    assert result(found)["matching"][0]["beyond_latest_run"] == 2


@pytest.mark.parametrize(("rate", "expected"), [("0.02 mm/year", ["rate-exceeded"]), ("0.25 mm/year", [])])
def test_a_stated_rate_is_honoured_and_questioned_if_clearly_low(tmp_path, rate, expected):
    found = judged(tmp_path, run(0), run(20), **{"Corrosion rate": rate})  # 0.27 mm a year
    assert codes(found) == expected
    assert set(column(found, "rate_mm_per_year")) == {float(rate.split()[0])}


def test_a_deep_defect_that_is_new_sets_the_date_by_its_own_rate(tmp_path):
    found = judged(tmp_path, run(0), run(1, pit(51.5, 70, "2:00")))
    (own,) = (each for each in result(found)["defects"] if each["rate_source"] == "own")
    assert own["mean_rate_mm_per_year"] == pytest.approx((0.70 - 0.15) * WALL / 7, rel=1e-3)
    assert found.verdict.status == "plan"


def test_a_tool_that_reads_shallow_hides_no_growth(tmp_path):
    earlier, later = (
        run(grown, *(pit(weld + 6, depth, name="Mill anomaly") for weld in WELDS[:6]))
        for grown, depth in ((0, 20), (0, 13))
    )
    found = judged(tmp_path, earlier, later)
    assert result(found)["growth"]["bias_ratio"] == pytest.approx(-0.07)
    assert column(found, "mean_rate_mm_per_year") == pytest.approx([0.01 * WALL] * 10, rel=1e-3)
    assert "shallower than the earlier" in " ".join(render_html(found).split())


def test_the_uncertainty_of_the_rate_raises_the_probability_over_time(tmp_path):
    measured = judged(tmp_path, run(0), run(14)).sections[0].findings.line
    rate = f"{measured.growth.speeds.mean[0]} mm/year"
    certain = judged(tmp_path, run(0), run(14), **{"Corrosion rate": rate}).sections[0].findings.line
    assert measured.outlook.leak[0, 0] == pytest.approx(certain.outlook.leak[0, 0])
    assert measured.outlook.leak[0, -1] > 5 * certain.outlook.leak[0, -1]


def test_a_list_with_no_welds_aligns_by_its_distances_to_them(tmp_path):
    def rows(grown, shift):
        return [
            [*HEADERS, "Distance to U/S GW (m)"],
            *([*pit(weld + 3 + shift, 20 + grown), 3] for weld in WELDS),
        ]

    found = assess(
        write_workbook(tmp_path / "line.xlsx", {"2019": rows(0, 0), "2026": rows(7, 5)}), AS_OF, PIPE
    )
    assert column(found, "previous_row") == column(found, "row")


def test_an_asset_s_files_may_be_dated_by_name_copied_and_joined_by_a_filled_dig_sheet(tmp_path):
    facts = [("Tag", "L-1"), *synthetic_line.SETTINGS]
    for name, rows in (
        ("ILI 2019", [[at + 1, *rest] for at, *rest in run(0)]),
        ("ILI 2026", run(7)),
        ("ILI 2026 (sent)", run(7)),
    ):
        write_workbook(
            tmp_path / f"{name}.xlsx", {"Asset": [*facts, ("Description", name)], "List": [HEADERS, *rows]}
        )
    sheet = [
        [
            "No.",
            "Distance (m)",
            "Clock",
            "Feature",
            "Wall (mm)",
            "Tool depth (%)",
            "Field depth (mm)",
            "Field length (mm)",
            "Repaired",
        ],
        [1, 3, "6:00", "External", WALL, 22, 2.375, 35, "Yes"],
    ]
    write_workbook(tmp_path / "Dig 1.xlsx", {"Asset": facts[:1], "Dig": sheet})
    (found,) = assess_paths([tmp_path], AS_OF, {})
    first = result(found)["defects"][0]
    assert (first["previous_row"], first["field_depth_ratio"], first["repaired"]) == (3, 0.25, True)
    assert (len(result(found)["defects"]), codes(found)) == (10, [])
