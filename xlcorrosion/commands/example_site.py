"""The tutorial's synthetic site. Its dates are counted from the day it is made, so its story always holds."""

import io
import random
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

import xlsxwriter

Rows = Sequence[Sequence[object]]

_SITE = "Crude unit"
_SYNTHETIC = ("Data source", "Synthetic: made up for the tutorial")
_SPOTS = ("Elbow", "Straight", "Tee", "Reducer", "Drain")
# Tag, service, class, nominal and required wall in mm, days since it was read, and each location's mm a year.
_CIRCUITS = (
    ("P-1001", "Crude feed", 2, 9.27, 4.5, 600, (0.08, 0.04, 0.07, 0.05)),
    ("P-1014", "Column overhead", 1, 8.18, 4.2, 12, (0.23, 0.08, 0.17, 0.11, 0.13)),
    ("P-1022", "Naphtha rundown", 1, 7.11, 3.0, 1850, (0.05, 0.03, 0.04)),
    ("P-1030", "Kerosene draw", 2, 7.11, 3.4, 900, (0.14, 0.06, 0.165, 0.07)),
    ("P-1041", "Sour water", 1, 6.02, 2.5, 1600, (0.09, 0.05, 0.08, 0.06, 0.10)),
    ("P-1055", "Residue rundown", 3, 9.53, 4.0, 300, (0.06, 0.04, 0.05)),
)
_VESSEL = {"Top head": 0.06, "Shell top": 0.08, "Shell bottom": 0.17, "Boot": 0.21, "Nozzle N2": 0.11}
_DRUM = {"Shell A": 0.05, "Shell B": 0.09, "Bottom head": 0.19, "Nozzle N1": 0.07}
# Tag, service, and the hours from each failure to the next.
_PUMPS = (
    ("G-101A", "Crude charge pump", (14_200, 11_900, 16_400)),
    ("G-104A", "Reflux pump", (9_800, 12_300, 7_600, 10_900)),
    ("G-109B", "Residue pump", (5_100, 3_900, 6_200, 4_400, 5_600, 4_100, 4_900)),
)


def example_site(today: date) -> dict[Path, bytes]:
    """Each file, by its path within the site's folder."""
    story = _Story(today)
    return {
        Path("Piping register.xlsx"): _workbook({"Register": story.register()}),
        **{Path("Vessels", name): _workbook({"Readings": rows}) for name, rows in story.vessel()},
        Path("Vessels", "D-305 from contractor.xlsx"): _workbook({"UT results": story.drum()}),
        **{Path("Pumps", name): _workbook({"Failures": rows}) for name, rows in story.pumps()},
        Path("xlcorrosion.xlsx"): _workbook(story.site_workbook()),
    }


class _Story:
    def __init__(self, today: date) -> None:
        self._today = today
        self._built = self._ago(6570)
        self._chance = random.Random(11)

    def _ago(self, days: int) -> date:
        return self._today - timedelta(days)

    def _wall(self, nominal: float, rate: float, day: date) -> float:
        loss = rate * (day - self._built).days / 365.25
        return round(nominal - loss + 0.06 * (self._chance.random() - 0.5), 2)

    def register(self) -> Rows:
        """An elbow of P-1014 is under its limit, and P-1022 has passed its five years."""
        headers = ("Tag", "Description", "Class", "Location", "Date", "Wall (mm)", "Required wall (mm)")
        rows: list[Sequence[object]] = [("Site", _SITE), ("Code", "API 570"), _SYNTHETIC, (), headers]
        for tag, service, level, nominal, required, days, rates in _CIRCUITS:
            for number, (spot, rate) in enumerate(zip(_SPOTS, rates, strict=False), 1):
                for day in (self._ago(days + back) for back in (2900, 1450, 0)):
                    wall = self._wall(nominal, rate, day)
                    rows.append((tag, service, level, f"{number:02} {spot}", day, wall, required))
        return rows

    def vessel(self) -> Iterator[tuple[str, Rows]]:
        about = [("Tag", "V-210"), ("Description", "Overhead accumulator"), ("Site", _SITE), _SYNTHETIC]
        for day in map(self._ago, (2400, 1480, 560)):
            rows = [(name, self._wall(14.0, rate, day), 9.7) for name, rate in _VESSEL.items()]
            table = [("Location", "Wall (mm)", "Required wall (mm)"), *rows]
            yield (
                f"V-210 UT {day.year}.xlsx",
                [*about, ("Code", "API 510"), ("Inspection date", day), (), *table],
            )

    def drum(self) -> Rows:
        """Its limit is under a header that the reader does not know."""
        about = [("Tag", "D-305"), ("Description", "Flare knock-out drum"), ("Site", _SITE), _SYNTHETIC]
        rows = [
            (name, day, self._wall(12.7, rate, day), 9.2)
            for name, rate in _DRUM.items()
            for day in map(self._ago, (1900, 40))
        ]
        return [*about, ("Code", "API 510"), (), ("TML", "Date", "Thickness (mm)", "Red line (mm)"), *rows]

    def pumps(self) -> Iterator[tuple[str, Rows]]:
        limits = [("Mission time (h)", 168), ("Allowed probability", "10 %")]
        for tag, service, hours in _PUMPS:
            about = [("Tag", tag), ("Description", service), ("Site", _SITE), _SYNTHETIC, *limits]
            yield f"{tag}.xlsx", [*about, (), ("Hours", "Failures"), *((each, 1) for each in hours)]

    def site_workbook(self) -> dict[str, Rows]:
        spring, major = self._ago(-120), self._ago(-850)
        why = "Needs the scaffold that goes up for the pit stop. The rate is low and steady."
        return {
            "Assets": [("Tag", "File", "Required wall (mm)")],
            "Names": [("Name", "Means", "File")],
            "Decisions": [
                ("Tag", "Item", "Decision", "Date", "Until", "Approved by", "Reason"),
                (
                    "P-1022",
                    None,
                    "deferred",
                    self._ago(45),
                    spring + timedelta(10),
                    "Integrity engineer",
                    why,
                ),
            ],
            "Shutdowns": [
                ("Site", "Tag", "Start", "Name"),
                (_SITE, None, spring, "Pit stop"),
                (_SITE, None, major, "Turnaround"),
            ],
        }


def _workbook(sheets: dict[str, Rows]) -> bytes:
    """A sheet's header is its first row, or follows the blank one under its settings."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 6, 19)
            header = rows[rows.index(()) + 1 if () in rows else 0]
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row, bold if row is header else None)
    return content.getvalue()
