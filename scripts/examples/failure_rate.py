"""Failure rates."""

from collections.abc import Iterator

from examples import Example, Table, reference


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
            ("Allowed probability", "10 %"),
        ],
        tables=[
            Table("Failures", ["Hours", "Failures"], [(each, 1) for each in (698, 23125, 3534, 1720, 10842)])
        ],
    )
