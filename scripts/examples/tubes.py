"""Tube bundles."""

from collections.abc import Iterator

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
