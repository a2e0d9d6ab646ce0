"""A small, clean, synthetic table for each study, in English and in Portuguese, and ways to save one."""

import csv
import io
from dataclasses import dataclass, replace
from datetime import date

import xlsxwriter

from tests.support import TODAY
from xlcorrosion.studies.asset import assess


@dataclass(frozen=True)
class Sample:
    """`settings` are label and value pairs. `reading` is the index of the column that holds the readings."""

    settings: list
    header: list
    body: list
    reading: int

    @property
    def top(self):
        return [*self.settings, []] if self.settings else []

    @property
    def rows(self):
        return [*self.top, self.header, *self.body]

    def mapped(self, change):
        """With every value changed, in the settings and under the header."""
        settings = [[label, change(value)] for label, value in self.settings]
        return replace(self, settings=settings, body=[list(map(change, row)) for row in self.body])

    def relabelled(self, change):
        settings = [[change(label), value] for label, value in self.settings]
        return replace(self, settings=settings, header=list(map(change, self.header)))


_DAYS = [date(2015, 3, 25), date(2019, 4, 3), date(2023, 9, 14)]
_WALLS = [2.01, 1.95, 2.04, 1.875, 1.99, 1.92]

SAMPLES = {
    "tubes": Sample(
        [["Required wall (mm)", 0.8], ["In service", date(2011, 5, 20)], ["Tubes", 120]],
        ["Tube", "Date", "Wall (mm)"],
        [
            [f"T{n + 1}", day, round(wall - 0.15 * visit - 0.01 * n * visit, 3)]
            for visit, day in enumerate(_DAYS)
            for n, wall in enumerate(_WALLS)
        ],
        2,
    ),
    "life": Sample(
        [["Current age (h)", 450.5], ["Allowed probability", 0.2]],
        ["Batch", "Life (h)", "Status", "Count"],
        [
            ["A", life, "Suspended" if n % 4 == 3 else "Failed", 1 + n % 2]
            for n, life in enumerate([812.5, 1130, 1422.25, 1500, 1675.5, 1980, 2240.5, 2600])
        ],
        1,
    ),
    "failure_rate": Sample(
        [["Prior mean", 120.5], ["Prior SD", 80], ["Mission time (h)", 720], ["Allowed probability", 0.2]],
        ["Installation", "Date", "Operating time (h)", "Failures"],
        [["P1", _DAYS[0], 8100.5, 1], ["P1", _DAYS[1], 12400, 2], ["P1", _DAYS[2], 950.25, 0]],
        2,
    ),
    "pipeline": Sample(
        [
            *(["Diameter (mm)", 508], ["Nominal wall (mm)", 7.9], ["Grade", "X52"], ["MAOP (MPa)", 6.5]),
            *(["Corrosion rate (mm/year)", 0.15], ["Inspection date", _DAYS[2]]),
        ],
        ["Feature", "Distance (m)", "Depth (%)", "Length (mm)", "Surface"],
        [
            ["Metal loss", 12.5, 22, 45, "External"],
            ["Metal loss", 140.25, 35.5, 120.5, "Internal"],
            ["Weld", 152.4, None, None, None],
            ["Metal loss", 1310.75, 48, 210, "External"],
            ["Metal loss", 2204.5, 12, 30, "External"],
        ],
        2,
    ),
    "burst_tests": Sample(
        [],
        [
            *("Origin", "Burst pressure (MPa)", "Diameter (mm)", "Wall (mm)", "Depth (%)", "Length (mm)"),
            *("Yield strength (MPa)", "Tensile strength (MPa)"),
        ],
        [
            ["Real" if n % 2 else "Machined", pressure, 508, 7.9 + n % 3, 20 + 6 * n, 90 + 35 * n, 380.5, 520]
            for n, pressure in enumerate([16.1, 17.4, 18.25, 13.2, 14.9, 14.6, 9.8, 10.75])
        ],
        1,
    ),
    "thickness": Sample(
        [["Required wall (mm)", 4.5], ["Code", "API 570"], ["Class", 2]],
        ["Location", "Date", "Wall (mm)"],
        [
            [name, day, round(wall - loss * visit, 3)]
            for name, wall, loss in (("CML-1", 9.5, 0.4), ("CML-2", 8.125, 0.65))
            for visit, day in enumerate(_DAYS)
        ],
        2,
    ),
}

PORTUGUESE = {
    "Required wall (mm)": "Espessura mínima requerida (mm)",
    "In service": "Início de operação",
    "Tubes": "Número de tubos",
    "Tube": "Tubo",
    "Date": "Data",
    "Wall (mm)": "Espessura (mm)",
    "Current age (h)": "Idade atual (horas)",
    "Allowed probability": "Probabilidade admissível",
    "Batch": "Lote",
    "Life (h)": "Vida (horas)",
    "Status": "Situação",
    "Count": "Quantidade",
    "Failed": "Falhou",
    "Suspended": "Suspenso",
    "Prior mean": "Média a priori",
    "Prior SD": "Desvio padrão a priori",
    "Mission time (h)": "Tempo de missão (horas)",
    "Installation": "Instalação",
    "Operating time (h)": "Tempo de operação (h)",
    "Failures": "Nº de falhas",
    "Diameter (mm)": "Diâmetro externo (mm)",
    "Nominal wall (mm)": "Espessura nominal (mm)",
    "Grade": "Grau do aço",
    "MAOP (MPa)": "PMOA (MPa)",
    "Corrosion rate (mm/year)": "Taxa de corrosão (mm/ano)",
    "Inspection date": "Data da inspeção",
    "Feature": "Tipo de evento",
    "Distance (m)": "Distância (m)",
    "Depth (%)": "Profundidade (%)",
    "Length (mm)": "Comprimento (mm)",
    "Surface": "Superfície",
    "Metal loss": "Perda de metal",
    "Weld": "Solda",
    "External": "Externa",
    "Internal": "Interna",
    "Origin": "Origem",
    "Machined": "Usinado",
    "Burst pressure (MPa)": "Pressão de ruptura (MPa)",
    "Yield strength (MPa)": "Tensão de escoamento (MPa)",
    "Tensile strength (MPa)": "Resistência à tração (MPa)",
    "Code": "Norma",
    "Class": "Classe",
    "Location": "Local de medição",
}


def in_portuguese(sample):
    return sample.relabelled(PORTUGUESE.__getitem__).mapped(lambda cell: PORTUGUESE.get(cell, cell))


@dataclass(frozen=True)
class Shown:
    """A number in a workbook, with its number format."""

    value: float
    code: str


def save_text(folder, rows, delimiter=",", encoding="utf-8", ending="\r\n", name="asset.csv"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(rows)
    (folder / name).write_bytes(text.getvalue().encode(encoding))
    return folder / name


def save_book(folder, rows, finish=lambda sheet: None, **options):
    """`finish` may merge or hide things on the sheet; `options` are XlsxWriter's."""
    options |= {"default_date_format": "dd/mm/yyyy", "in_memory": True}
    with xlsxwriter.Workbook(folder / "asset.xlsx", options) as book:
        sheet = book.add_worksheet("Data")
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if isinstance(cell, Shown):
                    sheet.write(down, across, cell.value, book.add_format({"num_format": cell.code}))
                else:
                    sheet.write(down, across, cell)
        finish(sheet)
    return folder / "asset.xlsx"


def assessed(path, **settings):
    return assess(path, TODAY, settings)


def result(assessment):
    """The verdict and every figure, without the places and names that they came from."""
    assert not assessment.problems, [str(problem) for problem in assessment.problems]
    figures = {section.study.key: _unplaced(section.findings.to_json()) for section in assessment.sections}
    return assessment.verdict.status, assessment.verdict.due, figures


def _unplaced(value):
    if isinstance(value, dict):
        if "not_metal_loss" in value:  # counted under the file's own words
            value = value | {"not_metal_loss": sum(value["not_metal_loss"].values())}
        return {key: _unplaced(each) for key, each in value.items() if key not in _AS_WRITTEN}
    return list(map(_unplaced, value)) if isinstance(value, list | tuple) else value


_AS_WRITTEN = {"feature", "row", "rows", "cell", "place", "sheet", "assessed", "file", "reason"}
