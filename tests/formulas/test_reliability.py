"""BURST_RELIABILITY and BURST_POF as cells see them."""

import pytest

from tests.support import reference
from xlcorrosion.formulas.reliability import burst_pof, burst_reliability

PSI = 0.006894757293168
PIPE = "dnv", 406.4, 6.4


def table(**changes):
    """The default uncertainties of the defect in BURST_POF's example."""
    rows = {
        "diameter": ["fixed", 406.4, None],
        "wall": ["normal", 6.4, 0.192],
        "depth": ["normal", 3.2, 0.4992],
        "length": ["normal", 228, 19.5],
        "strength": ["normal", 451.26, 13.5378],
        "pressure": ["gumbel", 6.825, 0.20475],
        "model_error": ["lognormal", 1.0937, 0.349],
    }
    return [[name, *row] for name, row in (rows | changes).items() if row]


POF = 0.1844656  # OpenTURNS' FORM on that table.


def test_the_papers_table():
    for row in reference("form.csv"):
        depth = 6.4 * float(row["depth_ratio"])
        variables = table(
            depth=["lognormal", depth, depth / 2],
            length=["normal", 40.64, 19.5],
            model_error=["normal", row["model_error_mean"], 1.259],
        )
        assert burst_reliability("dnv", variables, "beta") == pytest.approx(float(row["beta"]), abs=1e-6)


def test_a_table_as_people_type_it():
    rows = [[name.replace("_", " ").title(), law.upper(), *rest, None] for name, law, *rest in table()]
    rows = [["Variable", "Distribution", "Mean", "SD", None], [None] * 5, *reversed(rows)]
    items = dict(burst_reliability("DNV", rows))
    assert items["pof"] == pytest.approx(POF, rel=1e-6)
    assert sum(value for name, value in items.items() if name.startswith("sens")) == pytest.approx(1)
    assert items["design_diameter"] == 406.4
    assert "standard_error" not in items


def test_us_units_give_the_same_answers():
    sizes = [25.4] * 4 + [PSI, PSI, 1]
    rows = [[*row[:2], row[2] / size, (row[3] or 0) / size] for row, size in zip(table(), sizes, strict=True)]
    us, si = dict(burst_reliability("dnv", rows, units="US")), dict(burst_reliability("dnv", table()))
    assert us["pof"] == pytest.approx(POF, rel=1e-6)
    assert us["design_pressure"] * PSI == pytest.approx(si["design_pressure"])
    inches = [value / 25.4 for value in (406.4, 6.4, 3.2, 228)]
    pof = burst_pof("dnv", *inches, 414 / PSI, 6.5 / PSI, 0.4992 / 25.4, units="US")
    assert pof == pytest.approx(POF, rel=1e-6)


def test_monte_carlo_is_seeded_and_checks_form_under_correlation():
    pairs = [["Name", "Name", "Rho"], ["depth", "model_error", -0.6], ["length", "depth", 0.5]]
    first_order = burst_reliability("dnv", table(), "pof", pairs)
    items = dict(burst_reliability("dnv", table(), None, pairs, "monte_carlo"))
    assert first_order > POF + 0.02
    assert items["pof"] == pytest.approx(first_order, rel=0.05)
    assert 0 < items["standard_error"] < 0.01 * items["pof"]
    assert burst_reliability("dnv", table(), "pof", pairs, "monte_carlo") == items["pof"]


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        (table(length=None), "#VALUE! variables: no row gives length"),
        ([*table(), ["wall", "fixed", 6, 0]], "row 8 gives wall a second time"),
        (table(width=["normal", 1, 1]), 'row 8 holds "width", which is not one of'),
        (table(wall=["weibull", 6.4, 1]), 'row 2 holds "weibull"'),
        (table(wall=["normal", 6.4, None]), "row 2 holds no SD"),
        (table(diameter=["fixed", "big", 0]), 'row 1 holds "big"'),
        (table(wall=["normal", 6.4, -1]), "#NUM! wall: its SD must be 0 or more"),
        (table(depth=["normal", 7, 1]), "deeper than the wall"),
        (table(length=["normal", -5, 1]), "must not be negative"),
        (table(strength=["normal", 60000, 1]), "looks like psi"),
        (table(pressure=["normal", 950, 1]), "#NUM! pressure:"),
        (table(wall=["fixed", 406.4, 0], diameter=["fixed", 6.4, 0]), "swapped"),
        (table(model_error=["normal", 109, 35]), "ratio near 1"),
        ([[name, "fixed", mean, 0] for name, _, mean, _ in table()], "all are fixed"),
        (
            [[name, "fixed", mean, 0] for name, _, mean, _ in table(length=None)] + table()[3:4],
            "FORM did not converge",
        ),
        ([row[:2] for row in table()], "must have 4 columns"),
    ],
)
def test_bad_variables_are_refused_with_the_cause(variables, cause):
    assert cause in burst_reliability("dnv", variables, "beta")


@pytest.mark.parametrize("solver", ["form", "monte_carlo"])
def test_contradictory_correlations_are_refused(solver):
    pairs = [["depth", "length", 0.9], ["depth", "wall", 0.9], ["wall", "length", -0.9]]
    assert "not positive definite" in burst_reliability("dnv", table(), "leak_pof", pairs, solver)
    assert "below 1" in burst_reliability("dnv", table(), "pof", ["depth", "length", 50], solver)


def test_a_bad_row_spoils_its_own_cell_only():
    depths, spreads = [3.2, 7, 5.8, 3.2, 3.2, 3.2], [None, None, None, -1, 7.8, 0.4992]
    cells = [cell for (cell,) in burst_pof(*PIPE, depths, 228, 414, 6.5, spreads)]
    assert [cells[0], cells[5]] == pytest.approx([POF, POF], rel=1e-6)
    assert [cell.split(":")[0] for cell in cells[1:5]] == ["#NUM! depth"] * 2 + ["#NUM! depth_sd"] * 2


def test_the_depth_basis_stops_at_its_range():
    (shallow,), (limit,), (deep,) = burst_pof(*PIPE, [0.64, 4.48, 4.6], 40.64, 414, 6.5, None, "depth")
    own = table(
        depth=["normal", 0.64, 0.4992],
        length=["normal", 40.64, 19.5],
        model_error=["normal", 1.0705377, 0.199303],
    )
    assert shallow == pytest.approx(burst_reliability("dnv", own, "pof"), rel=1e-4)
    assert shallow < limit < 1
    assert deep.startswith("#NUM! basis: depth holds to 70 %")
