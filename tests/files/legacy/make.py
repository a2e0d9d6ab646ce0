"""Makes the synthetic .xls and .ods files beside it with LibreOffice: `python make.py`."""

import subprocess
import tempfile
from datetime import datetime
from pathlib import Path

import xlsxwriter

HERE = Path(__file__).parent


def write_source(path, from_1904=False):
    """A tube bundle, then a hidden sheet with one of each kind of cell."""
    with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as book:
        day, percent, custom, quoted = (
            book.add_format({"num_format": code}) for code in ("dd/mm/yyyy", "0%", "0.000%", '0.0"%"')
        )
        sheet = book.add_worksheet("Inspeção")
        sheet.merge_range("A1:C1", "Synthetic bundle", book.add_format())
        sheet.write_row("A2", ["Required wall (mm)", 0.8])
        sheet.write_row("A4", ["Date", "Tube", "Wall (mm)"])
        for index, wall in enumerate([2.01, 1.93, 2.1, 1.88, 2.0, 1.97]):
            sheet.write(4 + index, 0, datetime(2021, 4, 3), day)
            sheet.write_row(4 + index, 1, [index + 1, wall])
        sheet.set_row(6, options={"hidden": True})
        sheet.write_formula("C11", "=MIN(C5:C10)", None, 1.88)
        sheet.write_formula("H1", '=IF(I1="none",0,CHOOSE(1,1.5))', None, 1.5)
        sheet.write_formula("I1", "=2*MAX(Kinds!F2:G2)", None, 25)
        sheet.write_formula("J1", "=Kinds!B2", book.add_format({"num_format": "0.00"}), 0.25)

        sheet = book.add_worksheet("Kinds")
        sheet.hide()
        sheet.write_row("B2", [0.25, 0.5, 1], percent)
        sheet.write("E2", 0.12345, custom)
        sheet.write("F2", 12.5, quoted)
        sheet.write_formula("G2", "=B2*2", percent, 0.5)
        sheet.write_formula("B3", "=NA()", None, "#N/A")
        sheet.write_formula("C3", "=1/0", None, "#DIV/0!")
        sheet.write_row("B4", [True, " two  words\n≥ 3 ", "007"])
        sheet.write_comment("C4", "A comment is not a value")
        sheet.write("A16", datetime(2021, 4, 3, 14, 30), day)
        sheet.write_formula("A17", "='Inspeção'!A5+1", day, 42828 if from_1904 else 44290)
        sheet.write("A18", 0.25, book.add_format({"num_format": "hh:mm"}))
        sheet.write_formula("B6", "=SUM(B2:D2)", book.add_format({"num_format": "0.00"}), 1.75)
        sheet.merge_range("B7:B8", "merged down", book.add_format())
        for row in (7, 8, 9, 10):
            sheet.write_row(f"C{row}", [3, 3, 3])
        sheet.write_formula("B12", "=GUMBEL_UCL(C7:C10,1)", None, 0.5)
        sheet.write_formula("C12", "=Bound", None, 0.5)
        sheet.write_array_formula("D12:D13", "{=PLOTTING_POSITIONS(2)}", None, 0.5)
        book.define_name("Bound", "=GUMBEL_POF(Kinds!$C$7:$C$10,1)")
        sheet.write_formula("E12", "=ROUND(F12,2)", None, 0.5)
        sheet.write_formula("F12", "=SUM(Kinds!B11:B12)", None, 0.5)
        sheet.insert_textbox("J3", "Leak at the flange\nClamp fitted")
        sheet.write_comment("K9", "Reparação ≥ 2")
        sheet.write_formula("H14", "=NA()", None, "#N/A")
    return path


def main():
    with tempfile.TemporaryDirectory() as scratch:
        sources = [write_source(Path(scratch, f"from_{year}.xlsx"), year == 1904) for year in (1900, 1904)]
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        for kind in ("xls", "ods"):
            command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", HERE, *sources]
            subprocess.run(command, check=True)


if __name__ == "__main__":
    main()
