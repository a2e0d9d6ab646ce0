"""HTML to PDF, by the first engine that works: WeasyPrint, PlutoPrint, or an installed browser.

Importing this loads none of them.
"""

from xlcorrosion.report.pdf.engines import ENGINES, PdfUnavailable
from xlcorrosion.report.pdf.printing import Night, engine, night, render_pdf

__all__ = ["ENGINES", "Night", "PdfUnavailable", "engine", "night", "render_pdf"]
