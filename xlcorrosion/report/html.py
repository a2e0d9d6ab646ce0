"""An assessment as one HTML page that needs no other file. The PDF is printed from it.

A study with the key `k` supplies `templates/studies/k.html`, and `charts(findings)` in `studies/k/charts.py`.
"""

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.charts import draw
from xlcorrosion.report.look import PLAIN, Look
from xlcorrosion.report.templating import render


def render_html(assessment: Assessment, look: Look = PLAIN) -> str:
    """The report; for a file that could not be assessed, the list of its problems."""
    charts = {section.study.key: draw(section.study.key, section.findings) for section in assessment.sections}
    name = "error.html" if assessment.problems else "report.html"
    return render(name, look.with_settings(assessment.settings), assessment=assessment, charts=charts)
