"""Pipelines: model error, and fitting distributions."""

from collections.abc import Callable
from functools import cache, partial
from typing import Annotated, Any

from xlcorrosion.formulas.frame import Example, Item, Items, Number, Numbers, Option, Paired, formula
from xlcorrosion.methods import distribution_fit as distributions
from xlcorrosion.methods import model_error as literature
from xlcorrosion.methods import model_error_fit as own
from xlcorrosion.methods import two_sample
from xlcorrosion.methods.burst import METHODS
from xlcorrosion.methods.checks import Floats, Refusal

_ITEM = "The one value to return; a table of all if left out."
_HEADINGS = [
    "rank", "distribution", "kolmogorov_smirnov", "anderson_darling", "chi_squared", "p_value",
    "location", "scale", "shape",
]  # fmt: skip


def _regression_items(form: own.Form) -> dict[str, Callable[[own.Regression], float]]:
    def coefficient(part: str, index: int, fit: own.Regression) -> float:
        return float((fit.scatter if part == "scatter" else getattr(fit, part).coefficients)[index])

    def names(part: str, letters: str) -> dict[str, Callable[[own.Regression], float]]:
        prefix = form if part == "ordinary" else f"{form}_{part}"
        return {f"{prefix}_{letter}": partial(coefficient, part, at) for at, letter in enumerate(letters)}

    return {
        **names("ordinary", own.COEFFICIENTS[form]),
        f"{form}_sd": lambda fit: fit.ordinary.sd,
        f"{form}_r_squared": lambda fit: fit.ordinary.r_squared,
        **names("scatter", "abc"),
        **names("weighted", own.COEFFICIENTS[form]),
        f"{form}_weighted_sd": lambda fit: fit.weighted.sd,
        f"{form}_at_limit": lambda fit: (
            fit.ordinary.at_limit or fit.scatter_at_limit or fit.weighted.at_limit
        ),
    }


_REGRESSIONS = {form: _regression_items(form) for form in own.FORMS}
_FIT_ITEMS = (
    *("n", "left_out", "mean", "sd", "cov", "minimum", "maximum", "distribution", "p_value"),
    *(name for items in _REGRESSIONS.values() for name in items),
)


@formula(Example({"method": "dnv", "item": "mean"}, 1.0937, "Niño Toro, table 6.4"))
def model_error(
    method: Annotated[str, Option("The burst method: b31g, b31g_mod, dnv or pcorrc.", METHODS)],
    item: Annotated[str | None, Item(_ITEM, ("mean", "sd", "cov", "distribution"))] = None,
    depth_ratio: Annotated[
        float | None, Number("Depth ÷ wall, from 0 to 0.7. Giving it selects the depth basis.")
    ] = None,
    basis: Annotated[
        str | None,
        Option(
            "tests (the default), zhou_huang, depth, low_strength or high_strength. The last two split the "
            "tests at a yield strength of 375 MPa (B31G methods) or a tensile strength of 475 MPa.",
            literature.BASES,
        ),
    ] = None,
) -> Items:
    """The published mean, SD and distribution of measured ÷ predicted burst pressure.

    Only the `depth` basis depends on `depth_ratio`. It is the default when a ratio is given.
    """
    if depth_ratio is not None and not 0 <= depth_ratio <= 1:
        raise Refusal("depth_ratio", f"must be a fraction of the wall from 0 to 1, not {depth_ratio:g}")
    error = literature.published(method, basis or ("tests" if depth_ratio is None else "depth"), depth_ratio)
    mean, sd = float(error.mean), float(error.sd)
    return {"mean": mean, "sd": sd, "cov": sd / mean, "distribution": error.distribution}


@formula(
    Example(
        {"measured": [11, 24, 39], "predicted": [10, 20, 30], "item": "sd"}, 0.1, "the SD of 1.1, 1.2 and 1.3"
    )
)
def model_error_fit(
    measured: Annotated[Floats, Paired("The burst pressure of each test.")],
    predicted: Annotated[Floats, Paired("Its predicted burst pressure, in the same unit and rows.")],
    item: Annotated[str | None, Item(_ITEM, _FIT_ITEMS)] = None,
    depth_ratio: Annotated[
        Floats | None,
        Paired("Depth ÷ wall, for the regressions. Tests deeper than 0.85 are left out.", blank="refuse"),
    ] = None,
    length_ratio: Annotated[
        Floats | None, Paired("Defect length ÷ √(diameter × wall), for the regressions.", blank="refuse")
    ] = None,
) -> Items:
    """The statistics of measured ÷ predicted burst pressure in your own tests, with its regressions on
    depth and length.

    `distribution` and `p_value` are those of the first row of DISTRIBUTION_FIT. With r the depth ratio and
    Ln the length ratio, the `depth` items fit 1/(a + b·r^c), `length` a + b·Ln + c·Ln², and `both`
    1/(a + b·r^c) + e·Ln + f·Ln² + g·r·Ln. The `scatter` items fit 1/(a + b·x^c) to the absolute residuals,
    and the `weighted` items use it for weights. `weighted_sd` is not the SD of the model error: multiply it
    by the scatter. Where `at_limit` is TRUE, the tests do not settle the coefficients one by one.
    """
    errors = own.errors(measured, predicted)
    if depth_ratio is not None:
        if (outside := depth_ratio[(depth_ratio < 0) | (depth_ratio > 1)]).size:
            raise Refusal("depth_ratio", f"must be a fraction of the wall from 0 to 1, not {outside[0]:g}")
        kept = depth_ratio <= literature.DEEPEST_TEST + 1e-12
        if kept.sum() < own.FEWEST:
            raise Refusal("depth_ratio", f"fewer than {own.FEWEST} tests are within 0.85 of the wall")
        errors, depth_ratio = errors[kept], depth_ratio[kept]
        length_ratio = None if length_ratio is None else length_ratio[kept]
    found = own.moments(errors)
    best = cache(lambda: distributions.rank(errors, "measured").candidates[0])
    fits = cache(lambda form: own.regress(form, errors, depth_ratio, length_ratio))
    items: dict[str, Any] = {name: getattr(found, name) for name in ("n", "mean", "sd", "cov")}
    items |= {"minimum": found.minimum, "maximum": found.maximum, "left_out": measured.size - found.n}
    items |= {"distribution": lambda: best().name, "p_value": lambda: best().p_value}
    given = {"depth": depth_ratio is not None, "length": length_ratio is not None}
    for form, readers in _REGRESSIONS.items():
        if item or given.get(form, all(given.values())):
            items |= {name: lambda read=read, form=form: read(fits(form)) for name, read in readers.items()}
    return items


_SAMPLE = [0.82, 0.91, 0.97, 1.02, 1.05, 1.09, 1.14, 1.18, 1.27, 1.36, 1.49, 1.71]
_RANKED = [
    _HEADINGS,
    [1, "gev", 0.068846, 0.089449, 0.0, 1.0, 1.05298, 0.189801, 0.020667],
    [2, "gumbel", 0.072456, 0.093195, 0.0, 1.0, 1.05509, 0.191306, ""],
    [3, "lognormal", 0.104785, 0.136069, 0.0, 0.998, 0.134155, 0.201354, ""],
    [4, "normal", 0.146238, 0.272849, 0.5, 0.713, 1.1675, 0.243999, ""],
    [5, "weibull", 0.162457, 0.359194, 0.5, 0.462, "", 1.26874, 4.88768],
]


@formula(Example({"values": _SAMPLE}, _RANKED, "SciPy's fits and statistics; the p-values are our own", 1e-4))
def distribution_fit(
    values: Annotated[Floats, Numbers("The sample: at least 8 values, not all equal.")],
) -> list[list[Any]]:
    """A table of the normal, lognormal, Gumbel, GEV and Weibull laws fitted to a sample, the best first.

    Laws are ranked on the three statistics together, with rejected laws last. Smaller statistics are
    better. `p_value` is Anderson-Darling's,
    simulated so as to allow for the fitted parameters: below 0.05, the law is rejected. The lognormal's
    location and scale are those of ln x. Gumbel and GEV are for maxima, and a GEV shape above 0 is a heavy
    upper tail. A law that cannot be fitted comes last, with the reason.
    """
    ranking = distributions.rank(values)
    rows: list[list[Any]] = [
        [place, each.name, *each.statistics, each.p_value, *each.parameters.values()]
        for place, each in enumerate(ranking.candidates, 1)
    ]
    return [_HEADINGS, *rows, *([None, name, f"no fit: {why}"] for name, why in ranking.unfitted.items())]


@formula(
    Example(
        {"first": [1, 2, 3, 4], "second": [5, 6, 7, 8], "item": "p_value"},
        2 / 70,
        "2 of the 70 ways to deal eight values part them so fully",
    )
)
def ks_two_sample(
    first: Annotated[Floats, Numbers("One sample, such as the model errors of real defects: at least 4.")],
    second: Annotated[Floats, Numbers("The other sample, which may be of another size.")],
    item: Annotated[str | None, Item(_ITEM, ("statistic", "p_value", "pool", "n_first", "n_second"))] = None,
) -> Items:
    """The two-sample Kolmogorov-Smirnov test of whether two samples may be pooled.

    `pool` is TRUE when `p_value` is at least 0.05. The p-value is two-sided, and exact even with ties for up
    to 10,000 values in all.
    """
    test = two_sample.compare(first, second)
    sizes = {"n_first": test.n_first, "n_second": test.n_second}
    return {"statistic": test.statistic, "p_value": test.p_value, "pool": test.may_pool, **sizes}
