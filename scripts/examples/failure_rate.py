"""Failure rates."""

from collections.abc import Iterator

from examples import Example, Table, reference
from sheets.declaration import Bars, Entry, Result, Template, is_given, or_else
from xlcorrosion.studies.failure_rate.schema import LAYOUT

_HAS_PRIOR = is_given("given_prior_mean", "given_prior_sd")
_RECORD = "live_failures,live_hours"
_UPDATE = f"given_prior_mean,given_prior_sd,{_RECORD}"


def _rate(item: str, label: str) -> Result:
    rest = f'"{item}",level'
    return Result(
        item,
        label,
        f"IF({_HAS_PRIOR},BAYES_RATE({_UPDATE},{rest}),FAILURE_RATE({_RECORD},{rest}))",
        "#,##0.00",
    )


TEMPLATE = Template(
    LAYOUT,
    title="Failure history",
    sheet="Failures",
    steps=[
        "Give one row for each period in service, with the failures in it.",
        "Put the hours since the last failure in a last row with 0 failures.",
        "Keep the rows in order of time: the report also tests for a rising rate.",
    ],
    settings=[
        Entry("prior_mean", ["per 10⁶ h"]),
        Entry("prior_sd", ["per 10⁶ h"]),
        Entry("mission_time", ["h"]),
        Entry("allowed_probability", hint="A verdict needs it."),
        Entry("confidence", hint="90 % if blank."),
        Entry("hours_basis"),
    ],
    columns=[
        Entry("hours"),
        Entry("failures", hint="Here, give it on every row, even 0."),
        Entry("mode"),
        Entry("date"),
        Entry("installation"),
    ],
    names={"level": or_else("given_confidence", 0.9)},
    guards=[
        ("SUM(col_hours)>0", "Enter the hours."),
        (
            "SUM(1*(ISNUMBER(col_hours)<>ISNUMBER(col_failures)))=0",
            "Give each row its hours and its failures, even 0.",
        ),
        ("COUNT(given_prior_mean,given_prior_sd)<>1", "Give both Prior mean and Prior SD, or neither."),
        (
            'OR(given_hours_basis="separate",COUNTA(given_hours_basis,col_mode)=0)',
            "These add up the hours. If that is right, set Hours basis to separate.",
        ),
        (f"OR({_HAS_PRIOR},COUNTA(col_installation)=0)", "Installations may need pooling. Use the report."),
    ],
    results=[
        Result("failures", "Failures", "SUM(col_failures)", "0"),
        Result("hours", "Hours in service", "SUM(col_hours)", "#,##0"),
        _rate("lower", "Lower bound, per 10⁶ h"),
        _rate("mean", "Rate, per 10⁶ h"),
        _rate("upper", "Upper bound, per 10⁶ h"),
        Result(
            "mission_pof",
            "Chance of failing in the mission, at a steady rate",
            f"1-IF({_HAS_PRIOR},BAYES_RELIABILITY({_UPDATE},given_mission_time),"
            "(live_hours/(live_hours+given_mission_time))^(live_failures+1))",
            "0.00%",
            [(is_given("given_mission_time"), "Needs Mission time")],
        ),
    ],
    chart=Bars("The failure rate and its interval", "lower", "upper"),
)


def examples() -> Iterator[Example]:
    priors = {(row["failure_mode"], row["time_basis"]): row for row in reference("pump_priors.csv")}
    prior = priors["all modes", "calendar"]
    yield Example(
        name="pump_failures",
        study="failure_rate",
        title="A pump's failure rate, updated with five failures",
        credit=(
            'J. Q. da Fonseca, "Método para estimação da taxa de falha de equipamentos por meio de '
            'atualização bayesiana", UFSC, 2021. The prior is the OREDA figure quoted there, for calendar '
            "time. The five times are synthetic, drawn at random by that author. The mission time and "
            "allowed probability are illustrative."
        ),
        settings=[
            ("Tag", "Pump"),
            ("Description", "Handbook prior updated with a synthetic history"),
            ("Prior mean (per 10⁶ h)", float(prior["mean"])),
            ("Prior SD (per 10⁶ h)", float(prior["sd"])),
            ("Mission time (h)", 720),
            ("Allowed probability", 0.1),
        ],
        table=Table(["Hours", "Failures"], [(each, 1) for each in (698, 23125, 3534, 1720, 10842)]),
    )
