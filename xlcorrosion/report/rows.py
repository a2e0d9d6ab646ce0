"""A worksheet that takes whole rows of finished XML, which is several times faster than a call for each cell.

XlsxWriter still words every cell but a plain number, once for each distinct value of a column. This leans
on parts of it that are not public, so a test holds the result to what its own calls give.
"""

import io
from collections.abc import Iterable
from typing import Any

from xlsxwriter.worksheet import Worksheet


class RowSheet(Worksheet):  # type: ignore[misc]
    """For a workbook with `constant_memory`. A cell's XML is kept without its beginning, `<c r="A1"`."""

    fh: Any

    def take_cell(self, row: int, column: int) -> str:
        """The XML of the cell that was just written, which is taken off the sheet."""
        file, self.fh = self.fh, io.StringIO()
        try:
            self._write_cell(row, column, self.table[row].pop(column))
            return str(self.fh.getvalue().split('"', 2)[2])
        finally:
            self.fh = file

    def before_number(self, look: Any) -> str:
        """The XML of a cell in this format, up to its number."""
        return f' s="{look._get_xf_index()}"><v>'

    def begin_row(self, row: int) -> None:
        """Flush what XlsxWriter holds of earlier rows."""
        self._write_single_row(row)

    def add_row(self, row: int, cells: Iterable[str], height: int | None) -> None:
        """Each of `cells` is whole."""
        tall = f' ht="{height}" customHeight="1"' if height else ""
        self.fh.write(f'<row r="{row + 1}"{tall}>{"".join(cells)}</row>')

    def reach(self, row: int, column: int) -> None:
        """Count this cell in the sheet's used range."""
        self._check_dimensions(row, column)
