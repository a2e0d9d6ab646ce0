"""What the papers print, against the worksheet functions."""

from collections.abc import Iterator

from validation.tables import Record, Row, beside, column, read, table
from xlcorrosion import udfs

HEADINGS = ("Figure", "Printed", "Computed", "Difference", "Why")
GUMBEL = "[Correction](methods/gumbel.md#corrections-to-the-paper)"
WEIBULL = "[Correction](methods/weibull.md#corrections-to-the-paper)"
PUMP_HOURS = [698, 23125, 3534, 1720, 10842]


def refinery_walls(inspection: Record) -> list[float]:
    return column(read("replan_bundle.csv"), inspection["column"], age_days=inspection["age_days"])


def example_pipe_beta(case: Record) -> float:
    """Niño Toro's X42 pipe, with the model error's SD as the dissertation uses it."""
    depth = 6.4 * float(case["depth_ratio"])
    variables = [
        ["diameter", "fixed", 406.4, 0],
        ["wall", "normal", 6.4, 0.192],
        ["depth", "lognormal", depth, depth / 2],
        ["length", "normal", 40.64, 19.5],
        ["strength", "normal", 451.26, 13.5378],
        ["pressure", "gumbel", 6.825, 0.20475],
        ["model_error", "normal", float(case["model_error_mean"]), 1.259],
    ]
    return float(udfs.BURST_RELIABILITY("dnv", variables, "beta"))


def _gumbel() -> Iterator[Row]:
    inspections = [each for each in read("gumbel.csv") if each["published_ucl"]]
    ucls = [udfs.GUMBEL_UCL(refinery_walls(each), 0.8) for each in inspections]
    for each, ucl in zip(inspections, ucls, strict=True):
        walls, age = refinery_walls(each), f"at {each['age_days']} days"
        for item in ("location", "scale"):
            yield beside(f"{item.title()} {age}, mm", each[f"published_{item}"], udfs.GUMBEL_FIT(walls, item))
        printed = 100 * float(each["published_ucl"])
        yield beside(f"UCL {age}, %", f"{printed:.{3 if printed < 1 else 2}f}", 100 * ucl, GUMBEL)
    crossing = udfs.INSPECTION_TIME(column(inspections, "age_days"), ucls, 0.1)
    yield beside("Age at a UCL of 10 %, days", "2249", crossing, GUMBEL)


def _weibull() -> Iterator[Row]:
    specimens = read("ceramic_strength.csv")
    for batch, n, method, item, printed, why in (
        ("MC1", 10, "mean", "r_squared", "0.9807", ""),
        ("MC1", 10, "kaplan_meier", "r_squared", "0.9878", ""),
        ("MC1", 30, "benard", "r_squared", "0.8498", WEIBULL),
        ("MC4", 20, "mean", "shape", "6.48", ""),
        ("MC4", 20, "benard", "shape", "6.97", ""),
        ("MC4", 20, "white1", "shape", "7.12", ""),
        ("MC4", 20, "white2", "shape", "7.4", ""),
        ("MC4", 20, "mle", "shape", "7.15", ""),
        ("MC4", 40, "benard", "shape", "8.70", WEIBULL),
        ("MC4", 40, "mle", "shape", "7.59", ""),
    ):
        computed = udfs.WEIBULL_FIT(column(specimens, "strength_mpa", batch=batch)[:n], item, method)
        yield beside(f"{batch}, first {n}, `{item}` by `{method}`", printed, computed, why)


def _failure_rate() -> Iterator[Row]:
    for prior in read("pump_priors.csv"):
        if prior["failure_mode"] == "all modes":
            for end in ("lower", "upper"):
                computed = udfs.BAYES_RATE(prior["mean"], prior["sd"], 0, 0, end)
                what = f"Prior by {prior['time_basis']} time, `{end}`"
                yield beside(what, prior[f"published_{end}"], computed)
    posterior = {"alpha": "5.397744", "mean": "125.14", "sd": "53.86", "lower": "51.51", "upper": "224.84"}
    for item, printed in posterior.items():
        computed = udfs.BAYES_RATE(123.75, 196.22, len(PUMP_HOURS), sum(PUMP_HOURS), item)
        yield beside(f"Posterior, `{item}`", printed, computed)


def _reliability() -> Iterator[Row]:
    for case in read("form.csv"):
        what = f"β at a depth of {100 * float(case['depth_ratio']):.0f} %"
        yield beside(what, case["published_beta"], example_pipe_beta(case), "Length inferred")


def section() -> Iterator[str]:
    yield "## What the papers print"
    yield "The difference is computed less printed. Any over 1.5 in the last printed digit has its reason."
    yield "### Gumbel: Vivanco's refinery bundle"
    yield (
        "The required wall is 0.8 mm, at 95 % confidence. One misprinted reading is [put "
        "right](methods/gumbel.md#corrections-to-the-paper)."
    )
    yield table(HEADINGS, _gumbel())
    yield "### Weibull: Maciel and others' ceramic batches"
    yield "A selection from their tables 4 and 6, with two of the cells that do not follow from their data."
    yield table(HEADINGS, _weibull())
    yield "### Failure rates: Fonseca's pump"
    yield (
        "Rates are per 10⁶ h, with 90 % intervals. They follow from the [corrected "
        "equation](methods/failure_rate.md#corrections-to-the-thesis) for the prior."
    )
    yield table(HEADINGS, _failure_rate())
    yield "### Reliability: Niño Toro's X42 pipe"
    yield (
        "The dissertation omits the defect's length. We chose the one that reproduces its indices, so this "
        "check has one fitted input. It also repeats a [mistaken "
        "SD](methods/reliability.md#correction-to-the-paper), which no default uses."
    )
    yield table(HEADINGS, _reliability())
    yield "### Not checked against a paper"
    yield (
        "Lemos and Lima give no readings, so peaks over threshold is checked on field data below, as is "
        "thickness monitoring. Niño Toro's [model errors](methods/model_error.md) are quoted, not "
        "recomputed."
    )
