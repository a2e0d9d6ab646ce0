"""Synthetic files as inspectors write them. Each verdict was decided, by arithmetic, before the first run."""

from datetime import date

import numpy as np
import pytest

from tests.support import write_workbook
from xlcorrosion import assess

TODAY, READ, NEW = date(2026, 12, 21), date(2026, 4, 20), date(2011, 4, 20)
FILES = {}


def head(tubes, *more):
    return [
        ["Nominal wall (mm)", 2.11],
        ["Plugging limit (%)", 60],
        ["In service", NEW],
        ["Inspection date", READ],
        ["Total tubes", tubes],
        *more,
        [],
    ]


def places(rows, columns):
    return [(row, column) for row in range(1, rows + 1) for column in range(1, columns + 1)]


def losses(count, low=5, high=25):
    return np.random.default_rng(count).integers(low, high + 1, count).tolist()


def file(status, *words):
    def register(write):
        FILES[write.__name__] = write, status, words
        return write

    return register


def indications_only(worst):
    lines = [
        [1, row, column, round(loss / 30, 2), 40 + loss, "ODP", loss, "P1", "TSP2 + 3.5"]
        for (row, column), loss in zip(places(30, 40)[::53], [worst, *losses(22, 20, 34)], strict=True)
    ]
    return {
        "Report": [
            ["EDDY CURRENT EXAMINATION"],
            ["Date of inspection", READ],
            ["Commissioned", NEW],
            ["No. of tubes", 1200],
            ["Tubes tested", 1200],
            ["Plugging criteria", "60 %"],
            [],
            ["Sec", "Row", "Col", "Volts", "Deg", "Ind", "%TW", "Chan", "Locn"],
            *lines,
        ]
    }


@file("ok", "tube 1-1")
def a_vendors_list_of_indications_with_no_nominal_wall():
    return indications_only(38)


@file("act", "tube 1-1")
def the_same_with_one_past_the_limit():
    return indications_only(64)


@file("ok")
def an_iris_sample_in_portuguese():
    spots = np.random.default_rng(2).permutation(places(20, 25))[:60].tolist()
    lines = [
        f"{r};{c};{2.11 - loss / 60:.2f};".replace(".", ",")
        for (r, c), loss in zip(spots, losses(60), strict=True)
    ]
    lines[7] = f"{spots[7][0]};{spots[7][1]};;Tubo tamponado"
    lines[9] = f"{spots[9][0]};{spots[9][1]};Obstruído;"
    opening = (
        "Espessura nominal;2,11 mm\nEspessura requerida;1,05 mm\n"
        "Em serviço;20/04/2011\nData da inspeção;20/04/2026"
    )
    return "\n".join(
        [opening, "Total de tubos;500", "", "Fila;Tubo;Espessura remanescente (mm);Observação", *lines]
    )


def with_plugs(count, sheet, *headers):
    spots = places(10, 20)
    lines = [[*spot, loss] for spot, loss in zip(spots[count:], losses(200 - count), strict=True)]
    plugs = [[*spot, date(2019, 5, 2), "Leak"][: 2 + len(headers)] for spot in spots[:count]]
    return {
        "ECT": [*head(200), ["Row", "Tube", "Wall loss %"], *lines],
        sheet: [["Row", "Tube", *headers], *plugs],
    }


@file("act", "30 of the 200")
def too_many_plugs_on_a_sheet_of_their_own():
    return with_plugs(30, "Plugged tubes")


@file("ok")
def a_few_plugs_with_their_dates_and_reasons():
    return with_plugs(6, "History", "Date plugged", "Reason")


@file("no_verdict", "Sheet2")
def a_list_of_tubes_that_does_not_say_what_they_are():
    return with_plugs(30, "Sheet2")


@file("act", "tube R1-T5")
def a_column_for_each_outage_with_one_tube_racing():
    """From 10 to 45 % in two years, it is half way to 60 % in five months."""
    lines = [[f"R{row}-T{column}", "NDD", "<20"] for row, column in places(8, 10)]
    lines[4][1:], lines[9][1:] = [10, 45], [55, "Plugged"]
    return {"Trend": [*head(80), ["Tube ID", "Wall loss (%) 2024-04-20", "Wall loss (%) 2026-04-20"], *lines]}


@file("plan", "tube 3")
def losses_in_classes():
    """At 55 % in 15 years, it is half way to 60 % in eight months and six days."""
    classes = ["0-20%"] * 90 + ["21-40%"] * 9
    classes.insert(2, "41-55%")
    return {
        "RFT": [*head(100), ["Tube No.", "Wall loss"], *([at + 1, each] for at, each in enumerate(classes))]
    }


@file("ok")
def remarks_on_old_plugs():
    lines = [[*spot, loss, None] for spot, loss in zip(places(10, 10), losses(100), strict=True)]
    lines[3][2:], lines[8][2:] = [None, "Leaking - plugged 2019"], [None, "Plugged both ends"]
    lines[20][3], lines[30][3] = "Not plugged", "Light scale"
    return {"Data": [*head(100), ["Row", "Tube", "Max loss (%)", "Remarks"], *lines]}


@file("act", "tube 2-3")
def the_inspector_calls_for_a_plug_that_the_numbers_do_not():
    lines = [[*spot, loss, "Accept"] for spot, loss in zip(places(10, 10), losses(100), strict=True)]
    lines[12][2:] = [33, "Plug"]
    return {"Data": [*head(100), ["Row", "Tube", "Loss (%)", "Recommendation"], *lines]}


@file("no_verdict", "Tube 14", "C22", "C72")
def a_tube_plugged_and_later_read():
    lines = [[day, at + 1, loss] for day in (date(2021, 4, 20), READ) for at, loss in enumerate(losses(50))]
    lines[13][2] = "PLG"
    return {"Data": [*head(50), ["Note: synthetic"], ["Date", "Tube", "Wall loss (%)"], *lines]}


@file("ok")
def a_fin_fan_sample_in_per_cent_remaining():
    lines = [[f"{at % 4 + 1}-{7 * at % 75 + 1}", 100 - loss] for at, loss in enumerate(losses(40))]
    return {"NFT": [*head(300), ["Tube", "Remaining wall (%)"], *lines]}


@file("act", "Tube 7")
def a_boiler_wall_with_a_column_for_each_tube():
    lines = [
        [f"{3 * level} m", *(6.0 - loss / 40 for loss in losses(12 + level)[:12])] for level in range(1, 6)
    ]
    lines[2][7] = 2.9
    settings = [["Nominal wall (mm)", 6.1], ["Required wall (mm)", 3], ["Units", "SI"], *head(12)[2:]]
    return {"Wall": [*settings, ["Elevation", *(f"Tube {at}" for at in range(1, 13))], *lines]}


@file("ok")
def a_retubed_bundle_with_its_old_failures():
    old = [[date(2018, 3, 1), at + 1, loss] for at, loss in enumerate(losses(60, 40, 85))]
    old += [[date(2018, 3, 1), at, "Plugged"] for at in range(61, 81)]
    new = [[READ, at + 1, loss] for at, loss in enumerate(losses(80, 2, 12))]
    return {"Data": [*head(80, ["Last retubed", date(2018, 9, 1)]), ["Date", "Tube", "Loss %"], *old, *new]}


@file("error", "B10", "tulpattu")
def a_word_that_is_not_known():
    lines = [[at + 1, loss] for at, loss in enumerate(losses(40))]
    lines[2][1] = "tulpattu"
    return {"Data": [*head(40), ["Tube", "Wall loss (%)"], *lines]}


@file("no_verdict", "CRK")
def a_crack_with_no_depth():
    lines = [[*spot, None, "NDD"] for spot in places(10, 10)]
    lines[40][3], lines[60][2:] = "CRK", [22, "IDP"]
    return {"Data": [*head(100), ["Row", "Column", "Depth (%)", "Call"], *lines]}


@file("ok")
def failed_tubes_ticked_as_plugged():
    lines = [[at + 1, loss, "No"] for at, loss in enumerate(losses(100))]
    lines[5][1:], lines[50][1:] = [72, "Yes"], [">80", "Yes"]
    return {"Data": [*head(100), ["Tube", "Wall loss (%)", "Plugged?"], *lines]}


@file("act")
def losses_inside_and_outside():
    lines = [[at + 1, loss, "NDD"] for at, loss in enumerate(losses(100))]
    lines[17][2] = 65
    return {"Data": [*head(100), ["Tube", "ID wall loss (%)", "OD wall loss (%)"], *lines]}


@file("no_verdict", "more would")
def a_dozen_clean_tubes_of_four_hundred():
    return {"Data": [*head(400), ["Tube", "Wall loss (%)"], *([30 * at + 1, "NDD"] for at in range(12))]}


@file("act", "3-4")
def the_tube_sheet_as_a_grid():
    lines = [[row, *losses(10 + row)[:10]] for row in range(1, 9)]
    lines[2][4] = 66
    return {
        "Map": [*head(80), [None, "Wall loss (%)"], ["Row", *(f"Tube {at}" for at in range(1, 11))], *lines]
    }


def remarked(count, loss, remark, *settings):
    lines = [[*spot, each, None] for spot, each in zip(places(10, 10), losses(100), strict=True)]
    for line in lines[:count]:
        line[2:] = loss, remark
    return {"Data": [*head(100, *settings), ["Row", "Tube", "Wall loss (%)", "Zustand"], *lines]}


@file("no_verdict", "tulpattu")
def plugs_in_another_language():
    return remarked(30, None, "tulpattu")


@file("act", "tube 1-1")
def a_sentence_that_calls_for_a_plug():
    return remarked(1, 35, "Recommend plugging this tube")


@file("act", "35 of the 100")
def a_bare_count_of_plugs():
    return remarked(0, None, None, ["Plugged (%)", 35])


@file("act", "70 %")
def a_failed_tube_beside_a_plugged_one():
    return remarked(1, 70, "Tube 7 plugged")


@file("act", "70 %")
def a_plug_that_is_still_to_come():
    return remarked(1, 70, "Plugged in May 2027")


@file("act", "50 %")
def a_limit_as_a_depth():
    return remarked(1, 50, None, ["Allowed loss (mm)", 1.0])


def with_rates(years):
    lines = [[at + 1, loss, round(2.11 * loss / 100 / years, 3)] for at, loss in enumerate(losses(100))]
    return {"Data": [*head(100), ["Tube", "Wall loss (%)", "Rate (mm/year)"], *lines]}


@file("ok")
def the_contractors_own_rates():
    return with_rates(15)


@file("no_verdict", "Rate")
def the_contractors_rates_for_a_younger_bundle():
    return with_rates(3)


@pytest.mark.parametrize("name", FILES)
def test_the_verdict(name, tmp_path):
    write, status, words = FILES[name]
    content = write()
    if isinstance(content, str):
        (path := tmp_path / "E-1.csv").write_text(content, encoding="utf-8")
    else:
        path = write_workbook(tmp_path / "E-1.xlsx", content)
    verdict = assess(path, TODAY).verdict
    assert verdict.status == status, verdict.reason
    assert all(each in verdict.reason for each in words), verdict.reason
