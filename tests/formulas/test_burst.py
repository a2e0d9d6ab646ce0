import openpyxl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.formulas.support import flat
from tests.support import read_rows, reference
from xlcorrosion import udfs

PSI_PER_MPA = 145.03773773
BURST = {
    "b31g": udfs.BURST_B31G,
    "b31g_mod": udfs.BURST_B31G_MOD,
    "dnv": udfs.BURST_DNV,
    "pcorrc": udfs.BURST_PCORRC,
}
EACH_METHOD = pytest.mark.parametrize("method", BURST)


def reference_columns(method):
    """Diameter, wall, depth, length, strength and burst pressure from burst.csv."""
    strength = "smts_mpa" if method in ("dnv", "pcorrc") else "smys_mpa"
    names = "diameter_mm", "wall_mm", "depth_mm", "length_mm", strength, method
    return [[float(row[name]) for row in reference("burst.csv")] for name in names]


@EACH_METHOD
def test_reference_pressures_in_both_systems(method):
    *sizes, strength, expected = reference_columns(method)
    assert flat(BURST[method](*sizes, strength)) == pytest.approx(expected, rel=1e-6)
    inches = [[size / 25.4 for size in column] for column in sizes]
    psi = flat(BURST[method](*inches, strength[0] * PSI_PER_MPA, "us"))
    assert psi == pytest.approx([mpa * PSI_PER_MPA for mpa in expected], rel=1e-6)


@EACH_METHOD
def test_safe_pressure_from_the_reference_pressures(method):
    *defects, bursts = reference_columns(method)
    cap = 2 * 290 * 6.4 / 406.4 if method.startswith("b31g") else 99
    expected = [0.72 * min(each * (0.9 if method == "dnv" else 1), cap) for each in bursts]
    assert flat(udfs.SAFE_PRESSURE(method.upper(), *defects, 0.72)) == pytest.approx(expected, rel=1e-6)


def test_the_worked_examples_of_b31g(field_data):
    """ASME B31G-1991 appendix A, which prints whole psi and thousandths of an inch."""
    rows = read_rows(field_data / "b31gdata.csv")
    assert len(rows) == 12
    for row in rows:
        size, defect = (row["d"], row["wth"]), (row["l"], row["smys"])
        safe = udfs.SAFE_PRESSURE("b31g", *size, row["depth"], *defect, row["def"], "US")
        if float(row["depth"]) > 0.8 * float(row["wth"]):
            assert safe == "#NUM! depth: 0.41 in is 82 % of the wall, and the method holds only to 80 %"
        else:
            assert safe == pytest.approx(float(row["safe_pressure"]), abs=1)
        depth = udfs.ALLOWABLE_DEPTH("b31g", *size, *defect, row["maop"], row["def"], "US")
        assert depth == pytest.approx(float(row["allowed_corrosion_depth"]), abs=0.001)


@pytest.fixture(scope="module")
def vendor_rows(field_data):
    book = openpyxl.load_workbook(field_data / "ili_three_runs.xlsx", read_only=True, data_only=True)
    found = []
    for run in ("2015", "2022"):
        headers, *rows = book[run].iter_rows(values_only=True)
        names = [" ".join(header.lower().split()).removeprefix("metal loss ") for header in headers]
        found += [dict(zip(names, row, strict=False)) for row in rows]
    book.close()
    return found


@pytest.mark.parametrize(
    ("method", "column", "count", "tolerance"),
    [("b31g_mod", "mod b31g pburst [psi]", 3137, 0.0075), ("b31g", "b31g pburst [psi]", 1137, 0.0012)],
)
def test_the_vendors_pressures(vendor_rows, method, column, count, tolerance):
    """The vendors' own results on a 24 in line. They list depths to the nearest percent."""
    rows = [row for row in vendor_rows if row.get(column) is not None]
    assert len(rows) == count
    walls, lengths, smys, theirs = (
        [row[name] for row in rows] for name in ("wt [in]", "length [in]", "smys [psi]", column)
    )
    depths = [row["wt [in]"] * row["depth [%]"] / 100 for row in rows]
    assert flat(BURST[method](24, walls, depths, lengths, smys, "US")) == pytest.approx(theirs, rel=tolerance)


@EACH_METHOD
@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ((406.4, 6.4, 6.5, 100, 414), "depth: 6.5 mm is deeper than the wall of 6.4 mm"),
        ((406.4, 6.4, 40, 100, 414), "is it a percentage"),
        ((406.4, 6.4, 5.76, 100, 414), "depth: 5.76 mm is 90 % of the wall, and the method holds only to 8"),
        ((406.4, 6.4, -1, 100, 414), "depth: must not be negative"),
        ((406.4, 6.4, 3, -100, 414), "length: must not be negative, but is -100 mm"),
        ((16, 0.25, 0.1, -4, 52000, "US"), "length: must not be negative, but is -4 in"),
        ((406.4, 6.4, 3, 100, 52000), "looks like psi, but the units are SI"),
        ((406.4, 6.4, 3, 100, 52), "looks like ksi, but the units are SI"),
        ((16, 0.25, 0.1, 4, 360, "US"), "looks like MPa, but the units are US"),
        ((16, 0.25, 0.1, 4, 52, "US"), "looks like ksi, but the units are US"),
        ((6.4, 406.4, 3, 100, 414), "are wall and diameter swapped?"),
        ((24, 9.5, 3, 100, 414), "are both in mm?"),
        ((610, 0.375, 0.1, 100, 414), "are both in mm?"),
        ((406.4, 0, 0, 100, 414), "wall: must be greater than 0"),
    ],
)
def test_refusals_name_the_cause(method, cells, cause):
    for answer in BURST[method](*cells), udfs.SAFE_PRESSURE(method, *cells[:5], 0.72, *cells[5:]):
        assert answer.startswith("#NUM! ")
        assert cause in answer


def test_a_bad_row_spoils_its_own_cell_only():
    """The good rows are from burst.csv."""
    depths = [["Depth (mm)"], [3.2], [7.0], [None], ["#N/A"], ["0,64"]]
    assert flat(udfs.BURST_DNV(406.4, 6.4, depths, 228, 414)) == [
        "",
        pytest.approx(8.141526),
        "#NUM! depth: 7 mm is deeper than the wall of 6.4 mm",
        "",
        "#VALUE! depth: holds #N/A",
        pytest.approx(12.384892),
    ]


def test_methods_and_units_may_vary_by_row():
    """From burst.csv, the second in inches and psi."""
    sizes = [406.4, 16], [6.4, 6.4 / 25.4], [3.2, 3.2 / 25.4], [228, 228 / 25.4]
    safe = udfs.SAFE_PRESSURE(["b31g", "pcorrc"], *sizes, [290, 414 * PSI_PER_MPA], 1, ["SI", "US"])
    assert flat(safe) == pytest.approx([7.2875108, 8.121361 * PSI_PER_MPA])


@pytest.mark.parametrize(("method", "percent"), [("b31g", 80), ("b31g_mod", 80), ("dnv", 85), ("pcorrc", 85)])
@pytest.mark.parametrize(
    ("units", "diameter", "step", "strength"), [("SI", 600, 0.02, 400), ("US", 24, 0.001, 6e4)]
)
def test_a_depth_exactly_at_the_limit_is_assessed(method, percent, units, diameter, step, strength):
    walls = [round(count * step, 3) for count in range(150, 900)]
    typed = [round(wall * percent / 100, 8) for wall in walls]
    assert any(depth / wall > percent / 100 for depth, wall in zip(typed, walls, strict=True))
    at_limit = flat(BURST[method](diameter, walls, typed, 5, strength, units))
    assert all(isinstance(cell, float) for cell in at_limit)
    past = flat(BURST[method](diameter, walls, [depth * 1.00001 for depth in typed], 5, strength, units))
    assert all(f"holds only to {percent} %" in cell for cell in past)


@given(
    method=st.sampled_from(list(BURST)),
    wall=st.floats(4, 25),
    slenderness=st.floats(10, 120),
    ratio=st.floats(0.01, 0.8),
    length=st.floats(20, 3000),
    factor=st.floats(0.3, 1),
    units=st.sampled_from([("SI", 1, 1), ("US", 25.4, PSI_PER_MPA)]),
)
def test_allowable_depth_inverts_safe_pressure(method, wall, slenderness, ratio, length, factor, units):
    system, mm, per_mpa = units
    wall, length, strength = wall / mm, length / mm, 450 * per_mpa
    size = method, wall * slenderness, wall
    safe = udfs.SAFE_PRESSURE(*size, ratio * wall, length, strength, factor, system)
    assume(safe != pytest.approx(2 * strength / slenderness * factor))  # The cap hides the depth.
    depth = udfs.ALLOWABLE_DEPTH(*size, length, strength, safe, factor, system)
    assert depth == pytest.approx(ratio * wall, rel=1e-8)


def test_a_maop_above_the_cap_is_refused():
    """By hand, the design pressure is 2 × 50,000 × 0.5 ÷ 36 × 0.72 = 1,000 psi."""
    rounded, above = flat(udfs.ALLOWABLE_DEPTH("b31g", 36, 0.5, 100, 50000, [1005, 1006], 0.72, "US"))
    assert rounded == pytest.approx(0.5 * (1 - 1005 / 1100))
    assert (
        above == "#NUM! maop: 1,006 psi is above 1,000 psi, the design pressure of this pipe with no defect"
    )


def test_a_maop_that_sound_pipe_cannot_carry_is_refused():
    """By hand, PCORRC gives sound pipe 2 × 8 × 500 ÷ 400 × 0.5 = 10 MPa."""
    at, above, in_psi = flat(udfs.ALLOWABLE_DEPTH("pcorrc", 400, 8, 100, 500, [10, 10.01, 1000], 0.5))
    assert at == pytest.approx(0, abs=1e-12)
    assert "10.01 MPa is above 10 MPa, the safe pressure" in above
    assert in_psi.endswith("is it in MPa?")


@pytest.mark.parametrize(
    ("factor", "cause"), [(72, "for 72 % write 0.72"), (1.39, "at most 1"), (0, "above 0")]
)
def test_a_bad_design_factor_is_refused(factor, cause):
    assert cause in udfs.SAFE_PRESSURE("b31g", 406.4, 6.4, 3, 100, 290, factor)
    assert cause in udfs.SAFE_PRESSURE("b31g", 406.4, 6.4, 3, 100, 290, [0.72, factor])[1][0]


def test_effective_area_in_inches_under_headings():
    """From burst.csv: a flat profile of 0.85 × the depth is modified B31G."""
    positions, depths = ["Position", 0, 2, 228 / 25.4, None], ["Depth", *[2.72 / 25.4] * 3, None]
    psi = udfs.BURST_EFFECTIVE_AREA(16, 6.4 / 25.4, positions, depths, 290 * PSI_PER_MPA, "US")
    assert psi == pytest.approx(7.4014599 * PSI_PER_MPA, rel=1e-6)


def test_effective_area_refusals():
    assert "row 2 is blank" in udfs.BURST_EFFECTIVE_AREA(406.4, 6.4, [0, 10, 20], [1, None, 1], 290)
    assert "smys: 42,000 MPa" in udfs.BURST_EFFECTIVE_AREA(406.4, 6.4, [0, 10], [1, 1], 42000)
    assert "swapped" in udfs.BURST_EFFECTIVE_AREA(6.4, 406.4, [0, 10], [1, 1], 290)


def test_grades():
    """API 5L's figures."""
    assert udfs.PIPE_GRADE("api 5l x-65") == [["smys", 450], ["smts", 535]]
    assert udfs.PIPE_GRADE("X65", None, "US") == [["smys", 65000], ["smts", 77000]]
    good, bad = flat(udfs.PIPE_GRADE(["Gr B", "X99"], "SMTS"))
    assert good == 415
    assert bad.startswith('#NUM! grade: "X99" is not one of')
