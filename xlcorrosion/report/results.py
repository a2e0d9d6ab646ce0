"""An assessment as plain values and flat tables, for any spreadsheet. Names follow the JSON report's keys.

Values are in the JSON's units whatever the file used, so `wall_mm` never holds inches. See `results_us`.
"""

from xlcorrosion import __version__
from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.model.questions import Effect, Question, sentence
from xlcorrosion.model.schema import Measure
from xlcorrosion.model.settings import Setting
from xlcorrosion.model.verdict import Status
from xlcorrosion.report.record import cell_name, settings_used, where
from xlcorrosion.report.results_study import ResultColumn, ResultTable, StudyResults
from xlcorrosion.report.writing import Value

__all__ = [
    "STATUS_WORDS",
    "ResultColumn",
    "ResultTable",
    "Value",
    "file_tables",
    "file_values",
    "tables",
    "values",
]

STATUS_WORDS = {
    Status.ACT: "Act",
    Status.ERROR: "Error",
    Status.PLAN: "Plan",
    Status.NO_VERDICT: "No verdict",
    Status.OK: "OK",
}


def values(assessment: Assessment) -> dict[str, Value]:
    """Single values by dotted name, such as `tag` and `tubes.due_age_days`."""
    found = file_values(assessment)
    for section in assessment.sections:
        figures = StudyResults(section, own_units=False).figures()
        found |= {f"{section.study.key}.{key}": value for key, (_, value) in figures.items()}
    return found


def tables(assessment: Assessment) -> list[ResultTable]:
    """Each study's tables, such as `pipeline.defects`, and then the file's. Some may have no rows."""
    studies = [
        table for each in assessment.sections for table in StudyResults(each, own_units=False).tables()
    ]
    return studies + file_tables(assessment)


def file_values(assessment: Assessment) -> dict[str, Value]:
    return {
        "tag": assessment.tag,
        "description": assessment.settings.text("description"),
        "site": assessment.settings.text("site"),
        "status": assessment.verdict.status.value,
        "status_text": STATUS_WORDS[assessment.verdict.status],
        "due": assessment.verdict.due,
        "reason": assessment.verdict.reason,
        "warnings": "\n".join(assessment.warnings) or None,
        "file": assessment.file,
        "sha256": assessment.sha256,
        "as_of": assessment.as_of,
        "version": __version__,
    }


def file_tables(assessment: Assessment) -> list[ResultTable]:
    """What is to be done, what is in doubt or wrong, and how the file was read."""
    read = assessment.tables
    return [
        ResultTable(
            "work",
            "Work",
            _columns(item="Item", action="Action", due="Due", exceeded="Past a limit", reason="Reason"),
            [
                (job.item or assessment.tag, job.action.value.capitalize(), job.due, job.exceeded, job.reason)
                for job in assessment.work
            ],
            "Every job, the most urgent first.",
        ),
        ResultTable(
            "questions",
            "Questions",
            _columns(
                place="Where",
                message="Question",
                remedy="Remedy",
                withholds="Withholds OK",
                reference="Reference",
            ),
            [
                _question(each, assessment)
                for each in assessment.questions
                if each.effect is not Effect.REFUSE
            ],
            "What is in doubt, and how to settle it.",
        ),
        ResultTable(
            "problems",
            "Problems",
            _columns(place="Where", message="Problem"),
            [(where(each.place, assessment), each.text) for each in assessment.problems],
            "What to put right before the file can be assessed.",
        ),
        ResultTable(
            "settings",
            "Settings",
            _columns(name="Setting", given="As given", value="Value used", unit="Unit", source="From"),
            [_setting(each, assessment) for each in settings_used(assessment)],
            "Each setting, and where it came from.",
        ),
        ResultTable(
            "columns",
            "Columns read",
            _columns(sheet="Source sheet", cell="Cell", header="Header", read_as="Read as"),
            [
                (each.place.sheet, cell_name(each.place), each.text, each.read_as or "Not read")
                for table in read
                for each in table.headings
            ],
            "Which column of the source file was read as what.",
        ),
        ResultTable(
            "skipped",
            "Skipped rows",
            _columns(sheet="Source sheet", row="Source row", place="Where", reason="Reason"),
            [
                (each.place.sheet, each.place.row, cell_name(each.place), each.reason)
                for table in read
                for each in table.skipped
            ],
            "Rows and cells that held no reading.",
        ),
    ]


def _columns(**headings: str) -> tuple[ResultColumn, ...]:
    return tuple(ResultColumn(key, heading, "General") for key, heading in headings.items())


def _question(question: Question, assessment: Assessment) -> tuple[Value, ...]:
    place = where(question.place, assessment) if question.place else None
    withholds = question.effect is Effect.WITHHOLD
    return place, sentence(question.message), sentence(question.remedy) or None, withholds, question.reference


def _setting(setting: Setting, assessment: Assessment) -> tuple[Value, ...]:
    kind = setting.field.kind
    unit = kind.unit.symbol if isinstance(kind, Measure) else None
    return setting.field.label, setting.shown, setting.value, unit, where(setting.place, assessment)
