"""Synthetic files, laid out as inspectors keep them. Each verdict was worked out before the file was run.

The labels are model-labelled. `due` bounds the date, and `asks` are the codes of the questions that withhold.
"""

import csv
from datetime import date

import pytest

from tests.support import write_workbook
from xlcorrosion import assess

TODAY = date(2026, 12, 21)
FILES = {}


def case(name, status, due=None, asks=(), **sheets):
    FILES[name] = status, due, set(asks), sheets


# 0.030 in lost in four years at the quill, which has 0.110 in hand: three years, not 7.3.
case("quill", "act", ("2026-03-01", "2026-03-31"), UT="""
ULTRASONIC THICKNESS REPORT
Line No.,6-P-2210
Design Code,ASME B31.3
Piping Class,2

CML No.,Description,Nom. Thk (in),Min. Req'd (in),03/14/2019,03/21/2023
1,Straight U/S of chemical injection quill,0.280,0.140,0.280,0.250
2,Elbow,0.280,0.140,0.275,0.270

Inspected by:,Level II technician
Reviewed by:,Authorised inspector
""")  # fmt: skip
# 8 in at 1,400 psi needs 0.2937 in; 0.010 in a year leaves 0.6 years.
case("pipe by design", "act", ("2026-06-01", "2026-07-31"), Sheet1="""
Code,API 570
Class,1
Line size,8 in sch 40
Design pressure (psig),1400
Allowable stress (psi),20000
Weld joint factor,1

TML,Date,Thickness (in)
A,2024-03-01,0.320
A,2026-03-01,0.300
""")  # fmt: skip
# The 2 in branch is schedule 80, 5.54 mm: 2.04 mm lost in 12 years, 1 mm in hand.
case("sizes by row", "ok", ("2029-03-01", "2029-06-30"), Sheet1="""
Code,API 570
Class,2
In service,2014-06-01
Inspection date,2026-06-01
Structural minimum (mm),2.5

CML,NPS,Sch,Reading (mm)
1,6,40,6.8
2,2,80,3.5
3,3/4,160,5.3
""")  # fmt: skip
case("no joint efficiency", "no_verdict", None, ["no-design-data"], Sheet1="""
Code,API 510
Design pressure (bar),12
Inside diameter (mm),2000
Allowable stress (MPa),138

CML,Part,Date,Wall (mm)
1,Shell,2020-05-04,14.1
1,Shell,2025-05-05,14.0
""")  # fmt: skip
# The torispherical head needs 15.4 mm, though the shell needs only 8.7.
case("dished head", "act", Sheet1="""
Equipment type,Pressure vessel
MAWP (bar),12
Inside diameter (mm),2000
Allowable stress (MPa),138
Joint efficiency,100%

Point,Description,Date,Thickness (mm)
1,Shell top,2020-05-04,12.1
1,Shell top,2025-05-05,12.0
2,F&D head north,2020-05-04,15.6
2,F&D head north,2025-05-05,15.1
""")  # fmt: skip
# Plate 9 lost 48 % of 6.35 mm in 24 years, and has 0.76 mm to go: six years.
case("floor scan in per cent", "ok", ("2030-06-01", "2031-03-01"), Shell="""
Tank,T-12
Code,API 653
In service,2000-09-01
Inspection date,2024-09-02

Course,Nominal (mm),Min. measured (mm),Tmin (mm)
1,12.7,12.1,9.8
2,9.5,9.2,7.1
""", Bottom="""
Plate No.,Nominal (mm),Metal loss (%),Side,Repair
4,6.35,70,Underside,Patch plate
9,6.35,48,Underside,None
15,6.35,30,Topside,
""")  # fmt: skip
case("repair only recommended", "act", MFL="""
Code,API 653
Year built,1988
Inspection date,2026-04-06
Nominal thickness (in),0.25

Plate,Remaining (in),Repair
3,0.08,Patch required
8,0.17,
""")  # fmt: skip
case("thin roof", "act", Shell="""
Code,API 653
Inspection date,2026-04-06
In service,2001-04-06

Location,Nominal (in),Thickness (in),Required (in)
1,0.375,0.360,0.250
""", Roof="""
Location,Nominal (in),Thickness (in)
1,0.1875,0.150
2,0.1875,0.085
""")  # fmt: skip
case("visual overdue", "act", ("2026-02-01", "2026-02-28"), Sheet1="""
Code,API 510
Last external visual,2021-02-15

CML,Date,Wall (mm),Tmin (mm)
1,2019-05-06,15.9,11
1,2025-05-05,15.8,11
""")  # fmt: skip
case("database export", "ok", ("2035-06-01", "2035-06-30"), Export="""
Tag,Equip Type,Class,TML,TML Status,Date,Thk (in),T-Min (in),LT Rate (mpy),ST Rate (mpy),RL (yrs),Next Insp
P-9,PIPE,2,1.01,Active,2015-06-08,0.322,0.16,,,,2025-06-08
P-9,PIPE,2,1.01,Active,2025-06-09,0.302,0.16,2.0,2.0,>50,2035-06-09
P-9,PIPE,2,1.02,Retired,2005-06-06,0.170,0.16,,,,2006-06-06
""")  # fmt: skip
# The inspector gives 2 years of life, so one to the next reading.
case("inspector's life", "plan", ("2027-05-01", "2027-06-30"), Sheet1="""
Code,API 570
Class,3

CML,Date,Wall (mm),Tmin (mm),Remaining Life (yrs)
1,2021-06-07,6.0,3.0,
1,2026-06-08,5.9,3.0,2
""")  # fmt: skip
# The pit of 2020 is still there: 10.2 - 3.0 is under 7.5.
case("pit not gauged again", "act", Sheet1="""
Code,API 510

CML,Date,Thickness (mm),Max. pit depth (mm),Min. required (mm)
1,2020-05-04,10.8,3.0,7.5
1,2026-05-04,10.2,,7.5
""")  # fmt: skip
case("owner's limit", "act", Sheet1="""
Code,API 570
Class,2

CML,Date,Actual (in),Pressure Tmin (in),Structural Tmin (in),Retirement Thickness (in)
1,2020-05-04,0.150,0.04,0.09,0.125
1,2026-05-04,0.120,0.04,0.09,0.125
""")  # fmt: skip
case("new spool", "no_verdict", None, ["jump"], Planilha1="""
Norma,API 570
Classe,2

Ponto,Data,Espessura (mm),Espessura nominal (mm),Espessura requerida (mm)
P1,2016-04-14,7.0,7.11,3.2
P1,2021-04-15,5.2,7.11,3.2
P1,2026-04-15,7.2,7.11,3.2
""")  # fmt: skip
case("under insulation", "no_verdict", None, ["never-read"], Sheet1="""
Code,API 570
Class,2
Units,SI

CML,Tmin,2020-05-04,2025-05-05
1,3.3,7.1,7.0
2,3.3,Insulated,Insulated
3,3.3,7.0,6.9
""")  # fmt: skip
case("leak beside an injection point", "no_verdict", None, ["reported-damage"], Sheet1="""
Code,API 570
Class,2

CML,Date,Wall (mm),Tmin (mm),Remarks
1,2022-05-02,7.1,3.3,Injection point
1,2026-05-04,7.0,3.3,
2,2022-05-02,7.1,3.3,
2,2026-05-04,7.0,3.3,Weeping at the weld
""")  # fmt: skip
# The old elbow lost 0.2 mm a year, and the new has 3.8 mm in hand: 9.5 years.
case("leak long since cut out", "ok", ("2034-09-01", "2034-12-31"), Sheet1="""
Code,API 570
Class,2

CML,Date,Wall (mm),Tmin (mm),Date replaced,Remarks
E4,2010-05-03,6.0,3.3,,
E4,2024-05-03,3.2,3.3,,Pinhole leak; clamped
E4,2025-05-05,7.1,3.3,2024-10-01,Elbow replaced in the shutdown
""")  # fmt: skip
# Course 2 has 32 ft of liquid above it, and needs 0.307 in.
case("tank by design", "act", Shell="""
Tank No.,TK-7
Standard,API 650
Tank diameter (ft),100
Max fill height (ft),40
Product SG,0.9
Allowable stress (psi),23600
Joint efficiency,1.0
Year built,1979
Inspection date,2026-03-02

Course,Height (ft),Original (in),Measured (in)
1,8,0.500,0.470
2,8,0.375,0.300
3,8,0.3125,0.300
""")  # fmt: skip
case("four quadrants, one shut", "ok", ("2035-05-01", "2035-05-31"), Sheet1="""
Code,API 570
Class,3
Required wall (mm),3.0

CML,Date,Top (mm),Bottom (mm),Left (mm),Right (mm)
1,2019-05-06,7.1,7.0,7.1,N/A
1,2025-05-05,7.0,6.8,7.1,N/A
2,2019-05-06,7.2,7.1,7.1,7.2
2,2025-05-05,7.1,7.0,7.1,7.1
""")  # fmt: skip
case("headings between the rows", "ok", ("2035-05-01", "2035-05-31"), Sheet1="""
Code,API 510

CML,Date,Wall (mm),Tmin (mm)
SHELL
S1,2019-05-06,15.9,11
S1,2025-05-05,15.8,11
NOZZLES
N1,2019-05-06,8.6,4
N1,2025-05-05,8.5,4
""")  # fmt: skip
case("design data in words", "ok", ("2035-05-01", "2035-05-31"), Sheet1="""
Code,API 510
Design pressure,FV / 150 psig
Diameter,"6'-0"" ID"
Height,24 ft T/T
Size,72 x 288

CML,Type,Date,Wall (in),Tmin (in),Next due
1,UT,2019-05-06,0.50,0.32,TBD
1,UT,2025-05-05,0.49,0.32,TBD
""")  # fmt: skip
case("a column of ticks", "act", ("2026-05-01", "2026-05-31"), Sheet1="""
Code,API 570
Class,2

TML,Inj. Pt?,Dead leg?,Date,Wall (mm),Tmin (mm)
1,N,Y,2018-05-07,7.1,3.3
1,N,Y,2023-05-08,7.0,3.3
2,Y,N,2018-05-07,7.1,3.3
2,Y,N,2023-05-08,7.0,3.3
""")  # fmt: skip
# 1 mm in 14 years from the original wall, though the two surveys agree.
case("original wall and a previous one", "ok", ("2029-10-01", "2030-01-31"), Sheet1="""
Code,API 570
Class,2
Installed,2012-05-01

CML,Original (mm),Previous thickness (mm),Previous date,Current thickness (mm),Date,Tmin (mm)
1,5.5,4.5,2023-05-01,4.5,2026-05-01,4.0
""")  # fmt: skip


def cell(text):
    for read in (float, date.fromisoformat):
        try:
            return read(text)
        except ValueError:
            continue
    return text or None


@pytest.mark.parametrize("name", FILES)
def test_the_verdict(name, tmp_path):
    status, due, asks, sheets = FILES[name]
    rows = {
        title: [list(map(cell, row)) for row in csv.reader(text.strip().splitlines())]
        for title, text in sheets.items()
    }
    found = assess(write_workbook(tmp_path / "A.xlsx", rows), TODAY)
    assert found.verdict.status == status, found.verdict.reason
    assert due is None or due[0] <= str(found.verdict.due) <= due[1], found.verdict.reason
    assert {each.code for each in found.questions if each.effect != "inform"} == asks, found.warnings
