"""An assessment as one HTML page that needs no other file. The PDF is printed from it.

A study with the key `k` supplies `templates/studies/k.html`, and `charts(findings)` in `report/charts/k.py`.
"""

import re
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from xlcorrosion import __version__
from xlcorrosion.report import record
from xlcorrosion.report.charts import draw
from xlcorrosion.resources import TEMPLATES
from xlcorrosion.studies import wording
from xlcorrosion.studies.assessment import Assessment
from xlcorrosion.studies.verdict import Status

STATUS_NAMES = {
    Status.ACT: ("Act", "Action is needed now"),
    Status.ERROR: ("Error", "The file could not be assessed"),
    Status.PLAN: ("Plan", "Due within a year"),
    Status.NO_VERDICT: ("No verdict", "More information is needed"),
    Status.OK: ("OK", "Not due within a year"),
}

_FILTERS = (
    *(wording.amount, wording.as_given, wording.counted, wording.day, wording.fixed, wording.level),
    *(wording.listed, wording.measure, wording.p_value, wording.percent, wording.significant),
    *(record.cell_name, record.settings_used, record.skipped_by_reason, record.where),
)
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|(?:mm|days|years|MPa|psi)\b)|(?<=[<>]) (?=\d)")


def render_html(assessment: Assessment) -> str:
    """The report; for a file that could not be assessed, the list of its problems."""
    template = _environment().get_template("error.html" if assessment.problems else "report.html")
    charts = {section.study.key: draw(section.study.key, section.findings) for section in assessment.sections}
    return template.render(assessment=assessment, charts=charts)


def css_string(text: str) -> Markup:
    """Any text as a quoted CSS string, for the margins of a page.

    >>> print(css_string('E-1 "A"'))
    "E-1 \\000022A\\000022"
    """
    return Markup('"' + re.sub(r"[^A-Za-z0-9 .-]", lambda found: f"\\{ord(found[0]):06x}", text) + '"')


def unbroken(text: str) -> Markup:
    """Text in which no line ends between a number and its unit."""
    return escape(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES, encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        {function.__name__: function for function in (*_FILTERS, css_string, unbroken)}
    )
    environment.globals.update(version=__version__, status_names=STATUS_NAMES)
    return environment
