"""Synthetic lists laid out as vendors lay them out. Their ERFs are by B31G or modified B31G."""

from datetime import date, time

import pytest

from tests.studies.lists import codes
from tests.support import write_workbook
from xlcorrosion import assess

SI = {"Diameter": "610 mm", "Grade": "X60", "MAOP": "7 MPa"}
US = {"Diameter": "24 in", "Grade": "X60", "MAOP": "1000 psi"}
GROWING = {"Inspection date": "2026-06-01", "Corrosion rate": "0.1 mm/year"}
WELDS = [0, 11.9, 24.1, 30.4, 42.5, 54.3, 66.5, 75.2, 87.3, 99.2, 103.6, 115.8]

TALLY = """\
Log distance [m];Up weld dist [m];L joint [m];Feature type;Feature identification;Anomaly class;\
Girth weld Nr;Clock position [h:min];Nominal t [mm];Length [mm];Width [mm];d (peak) [%];\
Surface loc.;ERF;Comments
0,00;;11,92;WELD;;;10;;9,5;;;;;;
3,41;3,41;;ANOM;CORR;PITT;;05:40;;22;25;18;EXT;0,65;
7,80;7,80;;COMP;OFFT;;;12:00;;150;150;;;;2 in
11,92;;12,18;WELD;;;20;;9,5;;;;;;
14,02;2,10;;ANOM;MIAN;CISL;;02:10;;10;60;12;INT;;
20,55;8,63;;ANOM;CORR;GENE;;06:15;;48;52;27;EXT;0,67;
22,00;10,08;;MARK;AGMA;;;;;;;;;;km 0
24,10;;6,30;WELD;;;30;;9,5;;;;;;
"""
SPANISH = """\
Distancia (m),Tipo de evento,Profundidad (%),Longitud (mm),Espesor (mm)
0,Soldadura,,,9.5
4.2,Pérdida de metal,18,25,9.5
9.7,Pérdida de metal,84,30,9.5
"""
SHARED_DEPTH = """\
Odometer (ft),Event,Depth (%),Length (in),Width (in),WT (in),Orientation (deg)
100.2,Metal Loss - External,21,1.2,1.0,0.375,170
412.0,Deformation - Plain Dent,2.4,9.0,7.0,0.375,355
412.3,Metal Loss - External,14,0.9,1.1,0.375,4
"""
BOXES = """\
Abs. distance (m),Feature,Depth (%),Length (mm),Width (mm),O'clock,Wall (mm),ERF
50.00,Corrosion cluster,38,160,90,6:00,9.5,0.79
50.00,Box,22,40,30,5:55,9.5,
50.06,Box,38,45,35,6:00,9.5,
50.12,Box,30,40,30,6:05,9.5,
81.30,Corrosion,15,20,20,3:00,9.5,0.65
"""
ULTRASONIC = """\
Distance (m),Feature,Reference wall thickness (mm),Depth (mm),Remaining wall (mm),Length (mm),Width (mm),ERF
12.5,Metal loss,9.5,1.9,7.6,40,30,0.69
77.1,Lamination,9.5,,,120,80,
90.8,Metal loss,9.5,2.4,7.1,400,60,0.91
"""
CRACK_TOOL = """\
Distance (m),Feature,Depth (%),Length (mm),Wall (mm),Comment
10.1,Metal loss,14,30,9.5,
44.0,Linear indication,,85,9.5,at seam weld
61.2,Notch-like,,40,9.5,
"""
WRAPPED = """\
Wheel count (ft),Description,Peak depth (%),Length (in),WT (in)
10,Girth Weld,,,0.375
31.0,Composite Sleeve Begin,,,0.375
32.1,External Metal Loss,83,3.5,0.375
34.0,Composite Sleeve End,,,0.375
44,External Metal Loss,19,1.1,0.375
"""
STATIONS = """\
Station (ft),Feature,Depth (%),Length (in),WT (in)
12+34.5,Metal loss,22,1.5,0.375
48+02.1,Metal loss,86,1.0,0.375
"""
SAFETY_RATIO = """\
Distance (ft),Feature,Depth (%),Length (in),WT (in),RPR
120,Metal loss,15,1.0,0.375,1.52
480,Metal loss,22,1.5,0.375,1.50
655,Metal loss,41,4.0,0.375,0.91
910,Metal loss,12,0.8,0.375,1.53
"""


def sheets_by_kind(depth):
    """The thin joint is known only from the weld log."""
    welds = [[10 * n, 40 * n, 40, 0.312 if n == 3 else 0.375] for n in range(6)]
    losses = [
        [25.5, "External Metal Loss", 18, 1.1, time(5, 30)],
        [131, "External Metal Loss", depth, 6, time(6)],
    ]
    return {
        "Weld Log": [["Joint Number", "Odometer (ft)", "Joint Length (ft)", "Wall Thickness (in)"], *welds],
        "Metal Loss": [["Odometer (ft)", "Feature Type", "Depth (%)", "Length (in)", "O'clock"], *losses],
        "Dents": [["Odometer (ft)", "Dent Depth (%)", "Length (in)", "O'clock"], [171, 1.1, 6, time(6)]],
    }


def nameless_sheets(kind):
    """No sheet has a column of features."""
    sizes = ["Distance (m)", "Depth (%)", "Length (mm)", "Wall (mm)"]
    return {
        "Corrosion": [sizes, [10, 20, 30, 9.5], [90, 25, 30, 9.5]],
        kind: [sizes, [40, 2, 200, 9.5], [70, 3, 150, 9.5]],
        "Pipe tally": [
            ["Joint", "Distance (m)", "Length (m)"],
            *([n, at, 12] for n, at in enumerate(WELDS, 1)),
        ],
        "Bends": [["Distance (m)", "Joint", "Length (mm)"], [33, 4, 200]],
    }


def sheets_by_side():
    headers = ["Distance (m)", "Depth (%)", "Length (mm)", "Wall (mm)", "Surface"]
    return {
        "External": [headers, [10, 20, 30, 9.5, "Ext"], [900, 25, 30, 9.5, "Ext"]],
        "Internal": [headers, [40, 12, 30, 9.5, "Int"], [700, 82, 30, 9.5, "Int"]],
    }


def two_runs(grown, fast, backward):
    """The earlier vendor works in feet, under other headers."""
    pits = [(weld + 2.5, 14 + at, 4 + at % 4) for at, weld in enumerate(WELDS[:-1])]
    later = [[weld, "GW"] for weld in WELDS]
    later += [
        [at, "EXT ML", depth + grown + fast * (depth == 20), 30, f"{hour}:00", 9.5]
        for at, depth, hour in pits
    ]
    place = (lambda at: 130 - at) if backward else (lambda at: at + 4)
    earlier = [[round(place(weld) / 0.3048, 2), "Girth Weld"] for weld in WELDS]
    earlier += [
        [round(place(at) / 0.3048, 2), "Corrosion", depth, 1.2, 12 - hour if backward else hour]
        for at, depth, hour in pits
    ]
    return {
        "MFL 2026": [
            ["Log dist. [m]", "Event", "Depth [%]", "Length [mm]", "O'clock", "t [mm]"],
            *sorted(later),
        ],
        "MFL 2021": [["Odometer (ft)", "Feature", "Depth (%)", "Length (in)", "Clock"], *sorted(earlier)],
    }


CASES = {
    "a tally in the operators' forum's codes": (TALLY, SI | GROWING, "ok", []),
    "a thin joint in the weld log": (sheets_by_kind(55), US | GROWING, "act", []),
    "sound pipe on three sheets": (sheets_by_kind(15), US | GROWING, "ok", []),
    "a sheet of dents with no names": (nameless_sheets("Dents"), SI | GROWING, "ok", []),
    "a sheet of cracks with no names": (nameless_sheets("Crack list"), SI | GROWING, "no_verdict", ["crack"]),
    "a sheet for each side of the wall": (sheets_by_side(), SI | GROWING, "act", []),
    "a fast pit, against a run the other way": (
        two_runs(2, 48, True),
        SI | {"Inspection date": "2026-06-01"},
        "plan",
        [],
    ),
    "a stated rate that two runs belie": (
        two_runs(16, 0, False),
        SI | GROWING,
        "no_verdict",
        ["rate-exceeded"],
    ),
    "a deep defect in Spanish": (SPANISH, SI | GROWING, "act", []),
    "a dent across twelve o'clock": (SHARED_DEPTH, US | GROWING, "no_verdict", ["dent-with-loss"]),
    "a cluster and its boxes": (BOXES, SI | GROWING, "ok", []),
    "an ERF by another method": (ULTRASONIC, SI | GROWING, "no_verdict", ["vendor-more-urgent"]),
    "that method set": (ULTRASONIC, SI | GROWING | {"Method": "b31g"}, "ok", []),
    "a crack tool's words": (CRACK_TOOL, SI | GROWING, "no_verdict", ["crack"]),
    "a composite sleeve": (WRAPPED, US | GROWING, "ok", []),
    "surveyors' stations": (STATIONS, US | GROWING, "act", []),
    "a pressure ratio under an unknown header": (
        SAFETY_RATIO.replace("RPR", "Reserve"),
        US | GROWING,
        "no_verdict",
        ["own-result"],
    ),
    "a rupture pressure ratio under 1": (SAFETY_RATIO, US | GROWING, "no_verdict", ["vendor-more-urgent"]),
}


@pytest.mark.parametrize("name", CASES)
def test_a_vendor_s_list(tmp_path, name):
    content, settings, status, asked = CASES[name]
    if isinstance(content, str):
        (path := tmp_path / "line.csv").write_text(content, encoding="utf-8")
    else:
        path = write_workbook(tmp_path / "line.xlsx", content)
    found = assess(path, date(2026, 12, 21), settings)
    assert (found.verdict.status, codes(found)) == (status, asked), found.verdict.reason
