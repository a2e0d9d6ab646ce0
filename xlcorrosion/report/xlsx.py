"""An assessment as a workbook: a summary, then every table in full, in the user's own units."""

from dataclasses import dataclass
from typing import Any

from xlcorrosion import __version__
from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.report import look as looks
from xlcorrosion.report.results import STATUS_WORDS, file_tables
from xlcorrosion.report.results_study import ResultColumn, ResultTable, StudyResults
from xlcorrosion.report.writing import HEADER, Field, Look, Value, Writer, row_height

# The colours of the printed report.
STATUS_LOOKS: dict[Status, Look] = {
    Status.ACT: {"bold": True, "bg_color": "#A8261C", "font_color": "#FFFFFF"},
    Status.ERROR: {"bold": True, "bg_color": "#39434E", "font_color": "#FFFFFF"},
    Status.PLAN: {"bold": True, "bg_color": "#F7D683"},
    Status.NO_VERDICT: {"bold": True, "bg_color": "#E6E9EC"},
    Status.OK: {"bold": True, "bg_color": "#D9ECDD"},
}
_YES_OR_NO = {True: "Yes", False: "No"}
_FLAGS = {"exceeded": Status.ACT, "form_failed": Status.PLAN, "contradicted": Status.PLAN}
_WIDTHS = (44, 80)
_PLAIN: Look = {"text_wrap": True, "valign": "top", "align": "left"}


@dataclass
class _Summary:
    """Labels down column A and their values down column B."""

    writer: Writer
    sheet: Any
    row: int = 0

    def line(self, label: str, value: Value, look: Look | None = None, size: float = 1) -> None:
        """`size` enlarges the value's type."""
        height = max(row_height(label, _WIDTHS[0]), size * row_height(value, int(_WIDTHS[1] / size)))
        self.sheet.set_row(self.row, height + 2)
        self.writer.write(self.sheet, self.row, 0, label, {**_PLAIN, "font_color": "#39434E"})
        self.writer.write(self.sheet, self.row, 1, value, {**_PLAIN, "font_size": 11 * size, **(look or {})})
        self.row += 1

    def heading(self, text: str) -> None:
        self.writer.write(self.sheet, self.row + 1, 0, text, HEADER)
        self.writer.write(self.sheet, self.row + 1, 1, None, HEADER)
        self.row += 2

    def verdict(self, verdict: Verdict) -> None:
        self.line("Status", STATUS_WORDS[verdict.status], STATUS_LOOKS[verdict.status])
        undated = "Now" if verdict.status is Status.ACT else "No date"
        self.line("Due", verdict.due or undated, {"bold": True})
        self.line("Reason", verdict.reason)

    def figures(self, heading: str, figures: list[tuple[ResultColumn, Value]]) -> None:
        if figures:
            self.heading(heading)
        for column, value in figures:
            shown = _words(column).get(value, value) if isinstance(value, str | bool) else value
            self.line(column.heading, shown, {"num_format": column.number_format})


def render_xlsx(assessment: Assessment, look: looks.Look = looks.PLAIN) -> bytes:
    look = look.with_settings(assessment.settings)
    writer = Writer(assessment.tag, look.paper)
    summary = _Summary(writer, writer.sheet("Summary", _WIDTHS))
    summary.sheet.hide_gridlines(2)
    studies = [StudyResults(section, own_units=True) for section in assessment.sections]
    _answer(summary, assessment)
    further = []
    tables: list[ResultTable] = []
    for study, section in zip(studies, assessment.sections, strict=True):
        if len(studies) > 1:
            summary.heading(study.title)
            summary.verdict(section.findings.verdict)
        figures = {
            key: each
            for key, each in study.figures().items()
            if each[1] is not None and (key in study.plan.key_figures or not study.in_a_table(key))
        }
        first = [figures.pop(key) for key in study.plan.key_figures or list(figures) if key in figures]
        summary.figures(f"{study.title}: key figures", first)
        own = study.tables()
        _key_row(summary, study, own)
        tables += own
        further.append((f"{study.title}: further figures", list(figures.values())))
    _source(summary, assessment)
    if look.company:
        summary.line("Company", look.company)
    summary.heading("Sheets")
    for table in tables + file_tables(assessment):
        if table.rows:
            count = f"{len(table.rows):,} row{'s' if len(table.rows) > 1 else ''}."
            summary.line(_table(writer, table).name, f"{count} {table.note}".strip())
    for heading, rest in further:
        summary.figures(heading, rest)
    return writer.finish()


def _answer(summary: _Summary, assessment: Assessment) -> None:
    summary.line("Tag", assessment.tag, {"bold": True}, size=1.5)
    for key in ("description", "site"):
        if key in assessment.settings:
            summary.line(assessment.settings[key].field.label, assessment.settings.text(key))
    summary.verdict(assessment.verdict)
    for warning in assessment.warnings:
        summary.line("Warning", warning, {"bg_color": "#FDF5E0"})


def _key_row(summary: _Summary, study: StudyResults, tables: list[ResultTable]) -> None:
    wanted = study.plan.key_row
    for table in tables:
        if wanted and table.key == f"{study.key}.{wanted.table}" and table.rows:
            cells = zip(table.columns, table.rows[wanted.row], strict=True)
            known = {column.key: (column, value) for column, value in cells if value is not None}
            if (order := study.plan.tables[wanted.table].order) is None or order in known:
                summary.figures(wanted.title, [known[key] for key in wanted.columns if key in known])


def _source(summary: _Summary, assessment: Assessment) -> None:
    if last := assessment.last:
        summary.heading("Last verdict, now stale")
        summary.line("Last status", last.verdict.status.value)
        summary.line("Last due date", last.verdict.due or "None")
        summary.line("Last reason", last.verdict.reason)
        summary.line("Last confirmed", last.confirmed)
    summary.heading("Source")
    for file in assessment.files or [assessment.file]:
        summary.line("File", file)
    summary.line("SHA-256", assessment.sha256 or "The file could not be read")
    if source := assessment.settings.text("source"):
        summary.line("Data source", source)
    for note in assessment.notes:
        summary.line("Note", note)
    summary.line("Assessed as of", assessment.as_of)
    summary.line("xlcorrosion version", __version__)


def _words(column: ResultColumn) -> dict[Any, str]:
    return {**column.words, **_YES_OR_NO}


def _table(writer: Writer, table: ResultTable) -> Any:
    """Every column is kept, filled or not, so that a formula that points at one holds from run to run."""
    fields = []
    for column in table.columns:
        flag = _FLAGS.get(column.key.rpartition(".")[2])
        marks = {True: STATUS_LOOKS[flag]} if flag else {}
        fields.append(Field(column.heading, column.number_format, _words(column), marks))
    return writer.table(table.title, fields, table.rows, table.frozen)
