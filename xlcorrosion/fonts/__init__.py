"""The typeface of every report and chart. It has Arial's widths, so a page viewed without it breaks alike."""

from pathlib import Path

FOLDER = Path(__file__).resolve().parent
FAMILY = "Liberation Sans"
FILES = {"normal": FOLDER / "LiberationSans-Regular.ttf", "bold": FOLDER / "LiberationSans-Bold.ttf"}
