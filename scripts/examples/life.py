"""Lives and strengths."""

import random
from collections.abc import Iterator
from datetime import date

from examples import Example, Table, Value, reference


def examples() -> Iterator[Example]:
    strengths = [(row["batch"], float(row["strength_mpa"])) for row in reference("ceramic_strength.csv")]
    yield Example(
        name="ceramic_strength",
        study="life",
        title="The rupture strength of four ceramic batches",
        credit=(
            'Maciel, Carvalho, Tamy and Jesus, "Batch size influence against rank factor for Weibull '
            'distribution shape parameter", tables 1 and 2. They credit Freire (2007) for the data.'
        ),
        settings=[
            ("Tag", "Ceramic batches"),
            ("Description", "Red ceramic (MC1 to MC3) and industrial lining tiles (MC4)"),
        ],
        tables=[Table("Strengths", ["Batch", "Strength (MPa)"], strengths)],
    )
    yield Example(
        name="pump_seals",
        study="life",
        title="Pump seals, some still running (synthetic)",
        credit="Synthetic: 40 lives drawn from a Weibull law of shape 2.8 and scale 30,000 h.",
        settings=[
            ("Tag", "Pump seals"),
            ("Description", "Mechanical seals of like pumps (synthetic data)"),
            ("Current age (h)", 6500),
            ("Inspection date", date(2025, 10, 1)),
            ("Annual use (h)", 2000),
            ("Allowed probability", "10 %"),
        ],
        tables=[Table("Lives", ["Life (h)", "Status", "Count"], _seals())],
    )


def _seals() -> list[tuple[Value, ...]]:
    """Ten seals fitted at each of four times, and watched until the same day."""
    chance = random.Random(3)
    rows: list[tuple[Value, ...]] = []
    for watched in (12_000, 20_000, 28_000, 36_000):
        lives = [int(round(chance.weibullvariate(30_000, 2.8), -1)) for _ in range(10)]
        failed = [life for life in lives if life < watched]
        rows += [(life, "Failed", 1) for life in failed]
        if len(failed) < len(lives):
            rows.append((watched, "Suspended", len(lives) - len(failed)))
    return rows
