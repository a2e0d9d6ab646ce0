"""Take the tutorial's pictures. Needs Chromium, LibreOffice and pdftoppm.

python scripts/build_pictures.py
"""

import os
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl
from PIL import Image, ImageOps

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
# Each view of the plan, and the rows of pixels to keep.
VIEWS = {"work": (20, 850), "questions": (270, 625), "shutdowns": (270, 725)}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def run(*command: object) -> None:
            subprocess.run(list(map(str, command)), cwd=folder, check=True, capture_output=True)

        xlcorrosion = (sys.executable, "-m", "xlcorrosion")
        run(*xlcorrosion, "new", "tutorial", "demo")
        run(*xlcorrosion, "report", "demo", "--format", "html")
        browser = ["chromium", "--headless", "--hide-scrollbars", "--window-size=1100,1200"]
        browser += ["--no-sandbox"] if os.name == "posix" and os.geteuid() == 0 else []
        for view, (top, bottom) in VIEWS.items():
            run(*browser, "--screenshot=shot.png", f"{(folder / 'reports' / 'index.html').as_uri()}#{view}")
            with Image.open(folder / "shot.png") as shot:
                save(shot.crop((0, top, shot.width, bottom)), f"plan_{view}")
        run(*xlcorrosion, "survey", "demo", "--until", date.today() + timedelta(180), "--out", "round.xlsx")
        fill_in(folder / "round.xlsx")
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        run("soffice", profile, "--headless", "--convert-to", "pdf", "round.xlsx")
        run("pdftoppm", "-png", "-r", 105, "-singlefile", "round.pdf", "round")
        with Image.open(folder / "round.png") as page:
            body = page.crop((0, 0, page.width, round(0.9 * page.height))).convert("RGB")
            save(ImageOps.expand(body.crop(ImageOps.invert(body).getbbox()), 12, "white"), "field_sheet")


def fill_in(path: Path) -> None:
    """For P-1022: a wall as expected, a strange one, and one below the limit."""
    book = openpyxl.load_workbook(path)
    sheet = book.active
    sheet["B3"] = date.today()
    header, *rows = sheet.iter_rows(min_row=6)
    named = [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]
    for row, off in zip(
        (each for each in named if each["Tag"].value == "P-1022"), (0.04, -1.2, -4.3), strict=True
    ):
        row["Wall (mm)"].value = round(row["Expected (mm)"].value + off, 2)
    book.save(path)


def save(picture: Image.Image, name: str) -> None:
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
        IMAGES / f"{name}.png", optimize=True
    )


if __name__ == "__main__":
    main()
