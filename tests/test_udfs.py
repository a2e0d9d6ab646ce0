"""Every declared function, through xlwings' own argument conversion and VBA generator."""

import inspect
import pickle
import subprocess
import sys
from datetime import date, datetime

import pytest
from pyvbaanalysis import analyze_module

from tests.formulas.support import assert_matches_example, fits_cells, flat
from tests.support import ROOT
from xlcorrosion import udfs
from xlcorrosion.declared import function_topics
from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import CATEGORY, Number, Numbers, Paired, Text
from xlcorrosion.formulas.frame.vba import vba_name

MISSING = -2147352572  # How COM passes an argument that was left out.
ERRORS = {"#N/A": -2146826246, "#SPILL!": -2146826243}
FORMULAS = registry()
FIXED = [name for name, formula in FORMULAS.items() if not formula.volatile]


def com(value):
    """A value as Range.Value gives it."""
    if isinstance(value, list | tuple):
        return tuple(tuple(map(com, row if isinstance(row, list | tuple) else [row])) for row in value)
    if type(value) is date:
        return datetime(value.year, value.month, value.day)
    return float(value) if type(value) is int else value


def call(formula, absent=MISSING, refer=True, whole=(), **changed):
    """The example as cell references or as constants, with some arguments changed or made `whole` columns."""
    values = {name: com(value) for name, value in formula.example.arguments.items()} | changed
    passed = {
        name: {"range": value, "whole": name in whole} if refer else value for name, value in values.items()
    }
    return formula.name, [passed.get(argument.name, absent) for argument in formula.arguments]


def given(formula, *kinds):
    values = formula.example.arguments
    return {
        each.name: com(values[each.name])
        for each in formula.arguments
        if isinstance(each.kind, kinds) and each.name in values
    }


def columns(formula):
    ranges = given(formula, Numbers, Paired)
    return {name: cells for name, cells in ranges.items() if isinstance(cells, tuple) and len(cells[0]) == 1}


def cases(formula):
    yield "references", call(formula)
    yield "constants", call(formula, refer=False)
    yield "blank options", call(formula, absent={"range": None})
    singles = {name: cell for name, cell in given(formula, Number).items() if isinstance(cell, float)}
    yield "stored as text", call(formula, **{name: f" {cell!r} " for name, cell in singles.items()})
    headed = {name: (("Heading",), (None,), *cells) for name, cells in columns(formula).items()}
    yield "headings", call(formula, **headed)
    yield "whole columns", call(formula, whole=headed, **headed)
    yield "single cells", call(formula, **{name: cells[0][0] for name, cells in columns(formula).items()})
    for argument in formula.arguments:
        for label, cell in (ERRORS | {"blank": None, "text": "1.2.3"}).items():
            yield (argument.name, label), call(formula, **{argument.name: cell})
    for name, cells in columns(formula).items():
        yield (name, "error inside"), call(formula, **{name: (cells[0], (ERRORS["#N/A"],), *cells[2:])})
    for name, cell in singles.items():
        yield (name, "spill"), call(formula, **{name: ((cell,), (ERRORS["#N/A"],), (cell,), (None,))})


@pytest.fixture(scope="module")
def excel(tmp_path_factory):
    calls = {(name, label): case for name, formula in FORMULAS.items() for label, case in cases(formula)}
    surveys = com([date(2016, 3, 1), date(2020, 3, 1), date(2024, 3, 1)])
    calls["dates", "both ways"] = call(FORMULAS["REMAINING_LIFE"], dates=surveys, item=None)
    folder = tmp_path_factory.mktemp("xlwings")
    (folder / "calls").write_bytes(pickle.dumps(list(calls.values())))
    harness = [sys.executable, "-m", "tests.formulas.xlwings_harness", folder / "calls", folder / "answers"]
    subprocess.run(harness, cwd=ROOT, check=True, timeout=300)
    answers = pickle.loads((folder / "answers").read_bytes())
    return answers | {"results": dict(zip(calls, answers["results"], strict=True))}


@pytest.mark.parametrize("name", FIXED)
@pytest.mark.parametrize(
    "case", ["references", "constants", "blank options", "stored as text", "headings", "whole columns"]
)
def test_example_comes_through_xlwings(excel, name, case):
    assert_matches_example(excel["results"][name, case], FORMULAS[name].example)


@pytest.mark.parametrize("name", FIXED)
def test_bad_cells_are_refused_by_argument(excel, name):
    results = {label: result for (owner, label), result in excel["results"].items() if owner == name}
    assert all(map(fits_cells, results.values()))
    assert not [result for result in results.values() if "could not be calculated" in str(result)]
    for argument in FORMULAS[name].arguments:
        start = f"#VALUE! {argument.name}: "
        if not isinstance(argument.kind, Paired):  # One cell beside a column is refused for its size.
            for error in ERRORS:
                assert results[argument.name, error] == f"{start}holds {error}"
        if not isinstance(argument.kind, Text):
            assert results[argument.name, "text"].startswith("#VALUE! ")
        if not argument.optional:
            assert results[argument.name, "blank"] == f"{start}is blank"
    for argument in columns(FORMULAS[name]):
        assert results[argument, "error inside"] == f"#VALUE! {argument}: row 2 holds #N/A"


def test_dates_come_back_as_dates(excel):
    # 2.5 mm in hand at 0.25 mm a year, from 1 March 2024. COM takes midnight, labelled UTC, as the day.
    dates = [row[1].isoformat() for row in excel["results"]["dates", "both ways"][1:]]
    assert [each.removesuffix("+00:00") for each in dates] == ["2034-03-01T00:00:00", "2029-03-01T00:00:00"]


def test_a_bad_row_spoils_its_own_cell(excel):
    spills = {
        (name, label[0]): result for (name, label), result in excel["results"].items() if label[1] == "spill"
    }
    assert spills
    for (name, argument), result in spills.items():
        if len(flat(FORMULAS[name].example.expected)) == 1:
            first, bad, last = result
            assert bad == [f"#VALUE! {argument}: holds #N/A"]
            assert first == last
            assert_matches_example(first, FORMULAS[name].example)


@pytest.mark.parametrize("name", FORMULAS)
def test_xlwings_sees_the_declaration(excel, name):
    formula, udf = FORMULAS[name], excel["udfs"][name]
    assert (udf["category"], udf["volatile"], udf["ret"]["doc"]) == (CATEGORY, formula.volatile, formula.help)
    assert [(each["name"], each["doc"]) for each in udf["args"]] == [
        (vba_name(each.name), each.help) for each in formula.arguments
    ]
    names = ", ".join("Optional " * each.optional + vba_name(each.name) for each in formula.arguments)
    assert f"Function {name}({names})" in excel["vba"]


def test_a_name_that_vba_reserves_is_changed_in_vba_alone(excel):
    assert "Function WEIBULL_RANK_STUDY(values, Optional step_)" in excel["vba"]
    assert list(inspect.signature(udfs.WEIBULL_RANK_STUDY).parameters) == ["values", "step"]


def test_a_ribbon_button_reaches_python_through_xlwings(excel):
    assert excel["button"].startswith("Save this workbook first")


def vba_errors(source):
    return [finding.message for finding in analyze_module(source) if finding.severity.value == "error"]


def test_generated_vba_is_valid(excel):
    assert vba_errors(excel["vba"]) == []
    assert vba_errors(excel["vba"].replace("limit", "Readings")), "the linter should see a clash of names"


@pytest.mark.parametrize("name", FIXED)
def test_python_calls_by_position_and_keyword(name):
    udf, example = getattr(udfs, name), FORMULAS[name].example
    assert_matches_example(udf(**example.arguments), example)
    by_position = [example.arguments.get(argument) for argument in inspect.signature(udf).parameters]
    assert_matches_example(udf(*by_position), example)


def test_a_misspelt_keyword_is_an_error_in_python():
    with pytest.raises(TypeError, match="GUMBEL_UCL"):
        udfs.GUMBEL_UCL([1, 2, 3], 0.8, confidense=0.99)


def loaded_by(statement):
    code = f"import sys; from xlcorrosion import udfs; {statement}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split())


def test_no_function_loads_anything_heavy():
    assert not {"scipy.stats", "weasyprint", "jinja2"} & loaded_by("from xlcorrosion.udfs import *")


def test_a_formula_loads_its_own_topic_alone():
    loaded = loaded_by("udfs.XLC_VERSION()")
    assert {topic for topic in function_topics().values() if f"xlcorrosion.formulas.{topic}" in loaded} == {
        "about"
    }


def test_the_names_read_from_the_source_are_those_declared():
    assert sorted(function_topics()) == sorted(FORMULAS), "declare a function with @formula above its def"
    assert set(FORMULAS) <= set(dir(udfs))
    assert not hasattr(udfs, "GUMBEL_UCl")
