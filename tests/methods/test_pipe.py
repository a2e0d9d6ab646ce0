import numpy as np
import pytest

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Refusal


@pytest.mark.parametrize(
    "name", ["X52", "x-52", "X 52", "API 5L X52", "API-5L Gr. X52 PSL2", "L360", "L360NB", "X52M", "L360/X52"]
)
def test_spellings_of_a_grade(name):
    assert pipe.grade(name) == pipe.Grade(360, 460)


@pytest.mark.parametrize("name", ["B", "Gr B", "Grade B", "API 5L Grau B", "L245", "BN"])
def test_spellings_of_grade_b(name):
    assert pipe.grade(name) == pipe.Grade(245, 415)


@pytest.mark.parametrize("name", ["", "X", "52", "X520", "X55", "A106 B", "X52/steel", "API 5L", "X52 X60"])
def test_an_unknown_grade_is_never_guessed(name):
    with pytest.raises(Refusal, match="is not one of B, X42"):
        pipe.grade(name)


def test_two_grades_are_refused():
    with pytest.raises(Refusal, match="more than one grade"):
        pipe.grade("X60/X65")


@pytest.mark.parametrize("name", pipe.GRADES)
def test_the_two_tables_agree(name):
    """API 5L names an X grade by its yield in ksi, and its metric figures are within 5 MPa of those."""
    si, us = pipe.grade(name), pipe.grade(name, "US")
    assert (si.smys, si.smts) == pytest.approx((us.smys, us.smts), abs=5)
    assert us.smys / 6.894757293 == pytest.approx(35 if name == "B" else int(name[1:]))


def test_faults_are_listed_by_row_with_the_first_cause():
    found = pipe.faults([400, 8, 400, 400, 400], [8, 400, 8, 8, 0], [8, 500, np.nan, 8.1, 1], 10, 360)
    assert [(row, fault.argument) for row, fault in found.items()] == [
        (1, "wall"),
        (2, "depth"),
        (3, "depth"),
        (4, "wall"),
    ]


def test_real_pipe_has_no_faults():
    """From half-inch schedule 40 to a thin 56 in line, and from grade A25 to X120."""
    assert pipe.faults([21.3, 60.3, 1422], [2.77, 8.74, 9.5], 1, 10, [172, 415, 1145], 10) == {}
