"""A company's own Excel form, filled with plain values and tables.

Only the XML parts that must change are edited. Every other part of the package is copied byte for byte.
"""

from xlcorrosion.report.fill.form import Filled, fill_form
from xlcorrosion.report.fill.package import FILLED_ENDINGS
from xlcorrosion.report.fill.placeholders import Column, Offer, as_text

__all__ = ["FILLED_ENDINGS", "Column", "Filled", "Offer", "as_text", "fill_form"]
