"""The charts of a pipeline."""

import numpy as np
from matplotlib.figure import Figure

from xlcorrosion.charts import style
from xlcorrosion.studies.pipeline.analysis.findings import PipelineFindings
from xlcorrosion.studies.pipeline.charts import defects, joint, runs
from xlcorrosion.studies.pipeline.records.basis import DEEPEST


def charts(findings: PipelineFindings) -> dict[str, Figure]:
    line, figures = findings.line, {}
    if np.isfinite(line.defects.ratio).any():
        figures["depth"] = defects.along(line, 100 * line.defects.ratio, "Depth (% of wall)", 100 * DEEPEST)
    if np.isfinite(line.strength.erf).any():
        figures["erf"] = defects.along(line, np.minimum(line.strength.erf, 5), "ERF", 1)
        figures["allowable"] = defects.allowable(line)
    if np.isfinite(line.defects.clock).any():
        figures["clock"] = defects.clock(line)
    if line.outlook:
        figures["outlook"] = defects.over_time(line, line.outlook)
    if (measured := line.growth.measured) and measured.pools:
        figures["growth"] = runs.growth(line, measured)
        figures["unity"] = runs.run_against_run(line, measured)
    if len(line.ditch.defects):
        figures["field"] = runs.tool_against_field(line)
    figures |= {f"dig{sheet.number}": joint.unrolled(line, sheet) for sheet in findings.sheets}
    for figure in figures.values():
        style.legend(figure)
    return figures
