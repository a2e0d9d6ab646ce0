"""Tube bundles."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from examples import Example, Table, reference


def examples() -> Iterator[Example]:
    readings = [(int(row["age_days"]), float(row["min_wall_mm"])) for row in reference("replan_bundle.csv")]
    yield Example(
        name="refinery_bundle",
        study="tubes",
        title="A refinery tube bundle, inspected four times",
        credit=(
            'M. J. Ferrúa Vivanco, "Análise de Valores Extremos no Tratamento Estatístico da Corrosão de '
            'Equipamentos", MSc dissertation, UNICAMP, 1994. The sixth reading at 2,115 days is printed '
            "there as 1.60 mm; it is 1.35 mm here, the value that reproduces the dissertation's own fit."
        ),
        settings=[
            ("Tag", "Refinery bundle"),
            ("Description", "Condenser tube bundle"),
            ("Site", "Paulínia refinery"),
            ("Required wall (mm)", 0.8),
        ],
        tables=[Table("Readings", ["Age (days)", "Wall (mm)"], readings)],
    )
    yield Example(
        name="synthetic_bundle",
        study="tubes",
        title="A synthetic bundle of 1,188 tubes, 329 of them inspected",
        credit="Synthetic: drawn at random to show general thinning with some pitting.",
        settings=[
            ("Tag", "Synthetic bundle"),
            ("Description", "Cooler tube bundle (synthetic data)"),
            ("In service", date(2017, 10, 2)),
            ("Inspection date", date(2026, 9, 14)),
            ("Nominal wall (mm)", 2.77),
            ("Required wall (mm)", 1.25),
            ("Tubes", 1188),
            ("Allowed probability", "2 %"),
        ],
        tables=[Table("Readings", ["Tube", "Wall (mm)"], _synthetic_walls())],
    )


def _synthetic_walls() -> list[tuple[str, float]]:
    """Every tube thins a little, and three in ten are pitted as well."""
    # Unlike NumPy's newer generators, this one gives the same numbers in every version.
    random = np.random.RandomState(3)
    tubes = np.sort(random.permutation(1188)[:329]).tolist()
    losses = random.normal(0.32, 0.05, 329) + (random.rand(329) < 0.3) * 0.27 * random.weibull(1.25, 329)
    return [
        (f"R{tube // 36 + 1}-{tube % 36 + 1}", round(2.77 - loss, 2))
        for tube, loss in zip(tubes, losses.tolist(), strict=True)
    ]
