"""The answers in tests/reference, which were calculated apart from the product."""

from collections.abc import Iterable, Iterator

from validation.published import example_pipe_beta, refinery_walls
from validation.tables import Row, column, largest, read, table
from xlcorrosion import udfs

Pairs = Iterable[tuple[float, str]]
FITTED = ("location", "scale", "location_lower", "location_upper", "scale_lower", "scale_upper")


def _gumbel() -> Pairs:
    for case in read("gumbel.csv"):
        walls = refinery_walls(case)
        yield from ((udfs.GUMBEL_FIT(walls, item), case[item]) for item in FITTED)
        yield udfs.GUMBEL_POF(walls, 0.8), case["pof"]
        yield udfs.GUMBEL_UCL(walls, 0.8), case["ucl"]
        yield udfs.GUMBEL_QUANTILE(walls, 0.01, 0.95), case["quantile_1pct_bound"]
        yield udfs.GUMBEL_WORST(walls, 500), case["worst_of_500"]


def _weibull() -> Pairs:
    strengths = read("ceramic_strength.csv")
    for case in read("weibull.csv"):
        values = column(strengths, "strength_mpa", batch=case["batch"])[: int(case["first_n"])]
        for item in ("shape", "scale", "r_squared"):
            if case[item]:
                yield udfs.WEIBULL_FIT(values, item, case["method"]), case[item]


def _priors() -> Pairs:
    for case in read("pump_priors.csv"):
        for item in ("alpha", "beta", "lower", "upper"):
            yield udfs.BAYES_RATE(case["mean"], case["sd"], 0, 0, item), case[item]


def _burst() -> Pairs:
    for case in read("burst.csv"):
        defect = [case[f"{name}_mm"] for name in ("diameter", "wall", "depth", "length")]
        yield udfs.BURST_B31G(*defect, case["smys_mpa"]), case["b31g"]
        yield udfs.BURST_B31G_MOD(*defect, case["smys_mpa"]), case["b31g_mod"]
        yield udfs.BURST_DNV(*defect, case["smts_mpa"]), case["dnv"]
        yield udfs.BURST_PCORRC(*defect, case["smts_mpa"]), case["pcorrc"]


def _form() -> Pairs:
    return ((example_pipe_beta(case), case["beta"]) for case in read("form.csv"))


def _row(what: str, file: str, pairs: Pairs, power: int) -> Row:
    """The page gives the tolerance met, because digits below it differ between machines."""
    differences = [computed / float(expected) - 1 for computed, expected in pairs]
    largest(what, differences, 10.0**-power)
    return what, f"`{file}`", str(len(differences)), f"Under 1e-{power}"


def section() -> Iterator[str]:
    yield "## Recomputed apart from the product"
    yield (
        "These answers are not published. Separate code, written for this project and not by a third party, "
        "calculated them to about seven digits. They are in "
        "[tests/reference](../tests/reference/README.md)."
    )
    rows = [
        _row("Gumbel fits, intervals, UCLs, quantile and worst-tube bounds", "gumbel.csv", _gumbel(), 5),
        _row("Weibull fits by each estimator and batch size", "weibull.csv", _weibull(), 6),
        _row("Gamma priors and their intervals", "pump_priors.csv", _priors(), 6),
        _row("Four burst equations, on both sides of z = 20 and z = 50", "burst.csv", _burst(), 6),
        _row("FORM indices", "form.csv", _form(), 5),
    ]
    yield table(("Figures", "File", "Count", "Largest relative difference"), rows)
    yield "See also [FORM against Monte Carlo](methods/reliability.md#accuracy)."
