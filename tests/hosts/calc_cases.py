"""Workbooks that try the ways in which cells reach a function in Calc."""

from datetime import date

import xlsxwriter

from xlcorrosion.formulas import registry

WALLS = [1.3, 1.1, 1.25, 1.4, 1.2]
PIPE = (508, 6.35, 2.0, 100, 290, 5.0)
_PIPE = ",".join(map(str, PIPE))
CHAIN = 30
SURVEYS = ([date(2024, 3, 1), date(2016, 3, 1), date(2020, 3, 1)], [8.5, 10, 9.5])

# A formula, and the same call in Python.
ANSWERED = {
    "GUMBEL_UCL(Data!A1:A7,0.8)": ("GUMBEL_UCL", WALLS, 0.8),
    "GUMBEL_UCL(Data!A:A,0.8)": ("GUMBEL_UCL", WALLS, 0.8),
    "GUMBEL_UCL(Data!20:20,0.8)": ("GUMBEL_UCL", WALLS, 0.8),
    "GUMBEL_UCL(walls,0.8)": ("GUMBEL_UCL", WALLS, 0.8),
    "gumbel_ucl({1.3,1.1,1.25,1.4,1.2},0.8)": ("GUMBEL_UCL", WALLS, 0.8),
    'GUMBEL_UCL(IF(ISNUMBER(walls),walls,""),0.8)': ("GUMBEL_UCL", WALLS, 0.8),
    'GUMBEL_UCL(walls,1.5,,"MAX")': ("GUMBEL_UCL", WALLS, 1.5, None, "max"),
    'GUMBEL_UCL(walls,1.5,"","max")': ("GUMBEL_UCL", WALLS, 1.5, None, "max"),
    "GUMBEL_UCL(walls,0.8,Data!H1)": ("GUMBEL_UCL", WALLS, 0.8),
    'GUMBEL_UCL(walls,"0,8",0.9)': ("GUMBEL_UCL", WALLS, 0.8, 0.9),
    "GUMBEL_POF(walls,0)": ("GUMBEL_POF", WALLS, 0),
    "GUMBEL_POF(walls,Data!H2)": ("GUMBEL_POF", WALLS, 0),
    'GUMBEL_POF(walls,GUMBEL_FIT(walls,"n")/5)': ("GUMBEL_POF", WALLS, 1),
    f'BURST_POF("b31g",{_PIPE},0)': ("BURST_POF", "b31g", *PIPE, 0),
    f'BURST_POF("b31g",{_PIPE},,,"si")': ("BURST_POF", "b31g", *PIPE),
    'WEIBULL_FIT(Data!A2:A7,"shape","mle",Data!F2:F7)': (
        "WEIBULL_FIT", WALLS, "shape", "mle", [False, True, False, True, False],
    ),
    'PIPE_GRADE("x42","smys")': ("PIPE_GRADE", "X42", "smys"),
    'CORROSION_RATE(Data!I1:I3,Data!J1:J3,"long_term")': ("CORROSION_RATE", *SURVEYS, "long_term"),
    "XLC_VERSION()": ("XLC_VERSION",),
}  # fmt: skip

# A formula, its error, and what XLC_WHY says.
REFUSED = {
    "GUMBEL_POF(walls,Data!H1)": ("#VALUE!", "limit: is blank"),
    "GUMBEL_POF(Data!B1:B5,0.8)": ("#VALUE!", "readings: row 3 holds #N/A"),
    "GUMBEL_POF(Data!B:B,0.8)": ("#VALUE!", "readings: row 3 holds #N/A"),
    "GUMBEL_POF(walls,Data!H3)": ("#VALUE!", "limit: holds #DIV/0!"),
    "GUMBEL_POF(Data!C1:C4,0.8)": ("#VALUE!", "readings: row 4 holds TRUE"),
    "GUMBEL_POF(Data!D1:D4,0.8)": ("#VALUE!", "readings: row 4 holds the date 2021-04-03"),
    "GUMBEL_POF(Data!E1:E4,0.8)": ("#VALUE!", 'row 4 holds "corrosão \N{WRENCH}"'),
    "GUMBEL_POF(Data!Z:Z,0.8)": ("#VALUE!", "readings: is blank"),
    "GUMBEL_POF(walls,0.8,1,2)": ("#VALUE!", "too many for GUMBEL_POF(readings, limit, [tail])"),
    "GUMBEL_POF(walls)": ("#VALUE!", "limit: is blank"),
    "GUMBEL_QUANTILE(walls,,0.9)": ("#VALUE!", "probability: is blank"),
    "GUMBEL_UCL(walls,0.8,95)": ("#NUM!", "confidence: 95 is not a fraction"),
    "GUMBEL_UCL(walls,0.8,0)": ("#NUM!", "confidence: 0 is not a fraction"),
    'GUMBEL_WORST(walls,99,,"min")': ("#VALUE!", "does not say whether this is 0 or skipped"),
    'GUMBEL_WORST(walls,99,1-1,"min")': ("#VALUE!", "does not say whether this is 0 or skipped"),
    "GUMBEL_POF(Data!B1:B5*1,0.8)": ("#N/A", ""),
}


def write_cases(path, **settings):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy", **settings}) as book:
        # First in the file and in the order of calculation, so that what it reads is not yet calculated.
        chain = book.add_worksheet("Chain")
        for row in range(1, CHAIN + 1):
            chain.write_formula(f"A{row}", f"=1+GUMBEL_POF(Data!G1:G5,A{row + 1})/4")
        chain.write(CHAIN, 0, 1.0)
        for name, cases in (("Answered", ANSWERED), ("Refused", REFUSED)):
            sheet = book.add_worksheet(name)
            for row, text in enumerate(cases):
                if "IF(" in text or "*" in text:
                    sheet.write_array_formula(row, 0, row, 0, f"{{={text}}}")
                else:
                    sheet.write_formula(row, 0, f"={text}")
        arrays = book.add_worksheet("Arrays")
        arrays.write_array_formula("A1:B3", "{=GUMBEL_FIT(walls)}")
        arrays.write_array_formula("D1:D5", "{=GUMBEL_POF(walls,Data!B1:B5)}")
        arrays.write_array_formula("J1:J3", "{=GUMBEL_POF(walls,Data!L1:L3)}")
        arrays.write_array_formula("L1:N1", "{=GUMBEL_POF(walls,Data!L1:N1)}")
        arrays.write_formula("F1", "=MAX(D1:D5)")
        for row, item in enumerate(("retirement_date", "next_inspection")):
            life = f'REMAINING_LIFE(Data!I1:I3,Data!J1:J3,6,"{item}",653)'
            arrays.write_formula(row, 7, f'=TEXT({life},"YYYY-MM-DD")')
        data = book.add_worksheet("Data")
        data.write_column("I1", SURVEYS[0])
        data.write_column("J1", SURVEYS[1])
        data.write_column("A1", ["Wall (mm)", *WALLS[:2], None, *WALLS[2:]])
        data.write_column("B1", [1.3, 1.1, "=NA()", None, 1.4])
        for column, odd in zip("CDE", (True, date(2021, 4, 3), "corrosão \N{WRENCH}"), strict=True):
            data.write_column(f"{column}1", [*WALLS[:3], odd])
        data.write_column("F2", [False, True, None, None, True, False])
        data.write_column("G1", [f"=A{row}+0" for row in (2, 3, 5, 6, 7)])
        data.write("L1", 0.8)
        data.write_column("H1", [None, 0, "=1/0"])
        for column, wall in enumerate(WALLS):
            data.write(19, 9 + column, wall)
        book.define_name("walls", "=Data!$A$1:$A$7")
    return path


def write_why(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Why")
        sheet.write_array_formula("A1:A20", "{=XLC_WHY()}")
        sheet.write_formula("B1", "=GUMBEL_UCL({1.3,1.1,1.2},0.8,C1)")
    return path


def write_examples(path):
    """Each declaration's example on a sheet of its own, with the result in A1."""
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, formula in registry().items():
            sheet, references = book.add_worksheet(name), []
            for index, each in enumerate(formula.arguments):
                given, left = formula.example.arguments.get(each.name), 20 * index + 20
                lines = given if isinstance(given, list | tuple) else [given]
                rows = [line if isinstance(line, list | tuple) else [line] for line in lines]
                for row, line in enumerate(rows):
                    sheet.write_row(row, left, line)
                right = left + max(map(len, rows)) - 1
                references.append(xlsxwriter.utility.xl_range(0, left, len(rows) - 1, right))
            sheet.write_formula("A1", f"={name}({','.join(references)})")
    return path
