"""A text file that stops in its last row raises a question; one that only lacks a line break does not."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcorrosion.files import read_sheets

ROWS = "Tag,V-1\n\nLocation,Date,Wall (mm)\n" + "".join(f"CML-{n},2024-05-01,10.{n}5\n" for n in range(1, 6))
LIVES = "Life (h);Status\n100;Failed\n250;Suspended\n300;Failed\n"


def questions(text):
    (sheet,) = read_sheets("a.csv", text.encode())
    return [(each.code, each.effect, each.place.row) for each in sheet.questions]


@pytest.mark.parametrize("kept", range(1, len("CML-6,2024-05-01,10.65")))
def test_a_cut_anywhere_in_the_last_row_is_found(kept):
    assert questions(ROWS + "CML-6,2024-05-01,10.65"[:kept]) == [("cut-off", "withhold", 9)]


@pytest.mark.parametrize("text", [LIVES + "400;Susp", LIVES + "40", LIVES + '400;"Not yet fai'])
def test_a_cut_in_a_word_or_a_quotation_is_found(text):
    assert len(questions(text)) == 1


@pytest.mark.parametrize(
    "text",
    [
        ROWS + "CML-6,2024-05-01,9.85",
        ROWS + "CML-6,2024-05-01,No access",
        ROWS + "End of report",
        ROWS + "Checked by,Inspector",
        ROWS + "CML-6,2024-05-01,1\n",
        LIVES + "90;Failed",
        'Location,Wall (mm),Size\nA,5.1,6"\nB,5.2,6"\nC,5.3,6"',
        "Location,Wall (mm),Note\nA,5.1\nB,5.2,pitted\nC,5.3\nD,5.0",
        "Location,Wall (mm),Note\nA,5.1,\nB,5.2,pitted\nC,5.3,\nD,5.0,",
        "Wall (mm)",
    ],
)
def test_a_whole_file_raises_nothing(text):
    assert questions(text) == []


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 200), min_size=1, max_size=12), st.integers(1, 3), st.sampled_from(",;\t"))
def test_readings_written_alike_never_look_cut(walls, decimals, delimiter):
    rows = [f"T{at}{delimiter}{wall:.{decimals}f}" for at, wall in enumerate(walls)]
    assert questions("\n".join([f"Tube{delimiter}Wall (mm)", *rows])) == []
