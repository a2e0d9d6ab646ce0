"""Results on public field data, whose licences do not let it ship with the project."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import openpyxl

from validation.tables import Record, Row, beside, column, largest, read, table
from xlcorrosion import udfs

HEADING = "## Public field data"
SOURCES = (
    ("`ili_three_runs.xlsx`", "Vendors' inspections of a 24 in line; sujitk-cyber/pipe-align-predict"),
    ("`b31gdata.csv`", "The examples of ASME B31G-1991 appendix A; omega1x/pipenostics"),
    ("`api653_shell_courses.csv`", "Eight shell courses of two tanks; a county's public API 653 reports"),
    ("`coles_rain.csv`, `coles_portpirie.csv`", "Coles (2001); cran/ismev"),
    ("`iris_tubes.csv`", "The walls of 500 tubes; iagolemos1/heat_exchanger_example"),
    ("`smrd_lzbearing.csv`, `smrd_fan.csv`", "Meeker and Escobar; Auburngrads/SMRD.data"),
    ("`pumps.csv`", "Ten pumps' failures; stan-dev/example-models"),
    ("`burst_tests.xlsx`", "Cai et al. (2022); jiejie168/pipeBurstPressure_prediction_dataDriven"),
)


def _sheets(path: Path, *names: str) -> Iterator[Record]:
    """The rows of these sheets, or of the first, by their headings in lower case."""
    with closing(openpyxl.load_workbook(path, read_only=True, data_only=True)) as book:
        for name in names or book.sheetnames[:1]:
            headings, *rows = book[name].values
            keys = [" ".join(each.lower().split()).removeprefix("metal loss ") for each in headings]
            yield from (dict(zip(keys, row, strict=False)) for row in rows)


def _row(what: str, differences: list[float], allowed: float, form: str) -> Row:
    return what, f"{len(differences):,}", form.format(largest(what, differences, allowed))


def _vendors(folder: Path) -> Iterator[Row]:
    features = list(_sheets(folder / "ili_three_runs.xlsx", "2015", "2022"))
    for name, function, heading, allowed in (
        ("modified B31G", udfs.BURST_B31G_MOD, "mod b31g pburst [psi]", 0.75),
        ("B31G, all with z below 20", udfs.BURST_B31G, "b31g pburst [psi]", 0.12),
    ):
        rows = [each for each in features if each.get(heading) is not None]
        depths = [each["wt [in]"] * each["depth [%]"] / 100 for each in rows]
        walls, lengths, smys = (column(rows, key) for key in ("wt [in]", "length [in]", "smys [psi]"))
        computed = function(24, walls, depths, lengths, smys, "US")
        percents = [100 * (ours / row[heading] - 1) for (ours,), row in zip(computed, rows, strict=True)]
        yield _row(f"Vendors' burst pressure by {name}", percents, allowed, "{:.2f} %")


def _appendix(folder: Path) -> Iterator[Row]:
    pressures, depths = [], []
    for case in read("b31gdata.csv", folder):
        pipe, defect = ("b31g", case["d"], case["wth"]), (case["l"], case["smys"])
        if float(case["depth"]) <= 0.8 * float(case["wth"]):
            safe = udfs.SAFE_PRESSURE(*pipe, case["depth"], *defect, case["def"], "US")
            pressures.append(safe - float(case["safe_pressure"]))
        depth = udfs.ALLOWABLE_DEPTH(*pipe, *defect, case["maop"], case["def"], "US")
        depths.append(depth - float(case["allowed_corrosion_depth"]))
    yield _row("B31G appendix A, safe pressure", pressures, 1, "{:.2f} psi")
    yield _row("B31G appendix A, allowable depth", depths, 0.001, "{:.4f} in")


def _tanks(folder: Path) -> Row:
    differences, start = [], date(2000, 1, 1)
    for course in read("api653_shell_courses.csv", folder):
        dates = [start, start + timedelta(days=365.25 * float(course["years"]))]
        rate = udfs.CORROSION_RATE(dates, [course["t_previous_in"], course["t_actual_in"]], "governing")
        differences.append(rate - float(course["reported_rate_in_per_yr"]))
    return _row("An inspector's corrosion rates", differences, 0.001 / 6, "{:.5f} in/year")


def _extremes(folder: Path) -> Iterator[Row]:
    levels = column(read("coles_portpirie.csv", folder), "SeaLevel")
    for item, expected in (("location", "3.86944"), ("scale", "0.19489")):
        yield beside(
            f"Port Pirie sea levels, Gumbel {item}", expected, udfs.GUMBEL_FIT(levels, item, tail="max")
        )
    rain = column(read("coles_rain.csv", folder), "rain_mm")
    losses = [2.1 - wall for wall in column(read("iris_tubes.csv", folder), "min_wall_mm")]
    for name, values, threshold, total, shape, scale, level in (
        ("Rain over 30 mm", rain, 30, 36500, "0.1845", "7.440", "106.33"),
        ("Tube losses over 0.5 mm", losses, 0.5, 500, "-0.05483", "0.27971", "1.9244"),
    ):
        yield beside(f"{name}, GPD shape", shape, udfs.GPD_FIT(values, threshold, "shape"))
        yield beside(f"{name}, GPD scale", scale, udfs.GPD_FIT(values, threshold, "scale"))
        yield beside(f"{name}, level in {total:,}", level, udfs.GPD_RETURN_LEVEL(values, threshold, total))
    bound = udfs.GPD_RETURN_LEVEL(rain, 30, 36500, 0.95)
    yield beside("Rain over 30 mm, that level's 95 % bound", "175", bound)


def _lives(folder: Path) -> Iterator[Row]:
    bearings, fans = column(read("smrd_lzbearing.csv", folder), "megacycles"), read("smrd_fan.csv", folder)
    suspended = [each["event"] == "Censored" for each in fans]
    for item, bearing, fan in (("shape", "2.10185", "1.0584"), ("scale", "81.8746", "26296.8")):
        yield beside(f"Bearings, Weibull {item}", bearing, udfs.WEIBULL_FIT(bearings, item))
        computed = udfs.WEIBULL_FIT(column(fans, "hours"), item, "mle", suspended, column(fans, "count"))
        yield beside(f"Fans with suspensions, Weibull {item}", fan, computed)
    pumps = read("pumps.csv", folder)
    failures, hours = column(pumps, "failures"), [1000 * each for each in column(pumps, "kilohours")]
    for item, expected in (("mean", "662.37"), ("sd", "448.35")):
        yield beside(f"Pumps pooled, `{item}` per 10⁶ h", expected, udfs.OREDA_POOL(failures, hours, item))


def _burst_tests(folder: Path) -> Iterator[Row]:
    tests = [
        each
        for each in _sheets(folder / "burst_tests.xlsx")
        if str(each["orientation"]).strip() == "longitudinal"
    ]
    sizes = ("outer diameter", "thickness", "notch_depth", "notch_length")
    for name, strength in (
        ("BURST_B31G", "yield stress"),
        ("BURST_B31G_MOD", "yield stress"),
        ("BURST_DNV", "ultimate tensile stress"),
        ("BURST_PCORRC", "ultimate tensile stress"),
    ):
        results = ((test, getattr(udfs, name)(*(test[key] for key in (*sizes, strength)))) for test in tests)
        pairs = [(test["burst pressure"], ours) for test, ours in results if isinstance(ours, float)]
        measured, predicted = map(list, zip(*pairs, strict=True))
        n, mean, sd = (udfs.MODEL_ERROR_FIT(measured, predicted, item) for item in ("n", "mean", "sd"))
        yield f"`{name}`", f"{n:.0f}", f"{mean:.2f}", f"{sd / mean:.2f}"


def section(folder: Path) -> Iterator[str]:
    yield (
        "These files cannot ship with the project. This section is recomputed when `XLCORROSION_FIELD_DATA` "
        "names a folder that holds them, and is otherwise kept as it stands."
    )
    yield table(("File", "Source, and its repository on GitHub"), SOURCES)
    yield "### Against other people's results"
    rows = [*_vendors(folder), *_appendix(folder), _tanks(folder)]
    yield table(("Figure", "Cases", "Largest difference"), rows)
    yield (
        "The vendors list depths to the nearest percent. The appendix prints whole psi and thousandths of "
        "an inch; one of its defects is 82 % deep, so that pressure is refused. The tanks' readings are "
        "rounded to 0.001 in, which over their six years allows 0.00017 in/year. Their intervals are all "
        "the 15-year cap, so do not test the half-life rule."
    )
    yield "### Against reference fits"
    yield "The reference answers were obtained apart from the product. They are not quoted from the books."
    fits = (row[:4] for row in (*_extremes(folder), *_lives(folder)))
    yield table(("Figure", "Reference", "Computed", "Difference"), fits)
    yield "### Against real bursts"
    yield (
        "Measured ÷ predicted pressure, on the longitudinal defects that each function accepts. Some of the "
        "file's rows look mis-copied. Compare the [published model errors](methods/model_error.md), which "
        "come from another set of tests."
    )
    yield table(("Function", "Tests", "Mean", "COV"), _burst_tests(folder))
