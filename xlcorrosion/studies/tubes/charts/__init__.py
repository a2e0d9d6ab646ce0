"""A tube bundle's charts."""

from matplotlib.figure import Figure

from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.charts import sheet, tail, walls


def charts(findings: TubeFindings) -> dict[str, Figure]:
    if not findings.inspections:
        return {}
    latest, basis, schedule = findings.inspections[-1], findings.basis, findings.schedule
    figures = {"walls": walls.readings(findings)}
    if findings.sheet:
        figures["sheet"] = sheet.tube_sheet(findings.sheet, findings)
    if not latest.count and latest.fit:
        figures["probability"] = walls.probability_plots(findings)
    if schedule and len(schedule.points) > 1:
        figures["trend"] = walls.trend(schedule, basis)
    if (both := findings.comparison) and latest.fit:
        figures["threshold"] = tail.threshold_plots(both.tail.fit, basis)
        figures["return_levels"] = tail.return_levels(both, latest.fit, basis)
    return figures
