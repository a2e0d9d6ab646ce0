"""What a worksheet function is declared with. `formula` shows how."""

from xlcorrosion.formulas.frame.arguments import Argument
from xlcorrosion.formulas.frame.cells import Unreadable, read_number, read_text
from xlcorrosion.formulas.frame.declaration import CATEGORY, Example, Formula, formula
from xlcorrosion.formulas.frame.ranges import Numbers, Paired, PairedDates, PairedFlags, Table
from xlcorrosion.formulas.frame.results import Items, Partial, latest_refusals
from xlcorrosion.formulas.frame.singles import Count, Fraction, Item, Number, Option, Text

__all__ = [
    "CATEGORY",
    "Argument",
    "Count",
    "Example",
    "Formula",
    "Fraction",
    "Item",
    "Items",
    "Number",
    "Numbers",
    "Option",
    "Paired",
    "PairedDates",
    "PairedFlags",
    "Partial",
    "Table",
    "Text",
    "Unreadable",
    "formula",
    "latest_refusals",
    "read_number",
    "read_text",
]
