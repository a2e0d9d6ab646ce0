"""What a crew's sheet shows of one dig."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.studies.pipeline.analysis.digs import Dig, horizon_years
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.records.listing import Indices

_MOST_ROWS = 9
_LONGEST_JOINT = 25.0  # Metres. Welds further apart than this are not those of one joint.


@dataclass(frozen=True)
class DigSheet:
    """The pipe from `low` to `high` is drawn, measured from the girth weld at `origin` if there is one.

    `listed` are the defects that have a line on the sheet, and `others` the Damage. `joints` are the lengths
    of the joints before, at and after the dig, where all are known.
    """

    number: int
    dig: Dig
    low: float
    high: float
    origin: float | None
    listed: Indices
    others: Indices
    joints: list[float]


def dig_sheets(line: Line) -> list[DigSheet]:
    """For the first digs, as far as the horizon."""
    sheets, welds = [], np.concatenate([[-np.inf], line.survey.welds, [np.inf]])
    for number, dig in enumerate(line.digs[: line.basis.sheets], 1):
        if dig.exceeded or dig.years <= horizon_years(line.basis):
            after = int(np.searchsorted(welds, dig.distance, side="right"))
            before, following = welds[after - 1 : after + 1].tolist()
            origin = before if dig.distance - before < _LONGEST_JOINT else None
            low = dig.start if origin is None else min(origin, dig.start)
            high = max(following, dig.end) if following - dig.distance < _LONGEST_JOINT else dig.end
            others = dig.others[np.argsort(dig.others != dig.damage, kind="stable")][:3]
            lengths = np.diff(welds[max(after - 2, 0) : after + 2])
            joints = lengths.tolist() if (lengths < _LONGEST_JOINT).sum() == 3 else []
            listed = dig.defects[: _MOST_ROWS - len(others)]
            sheets.append(DigSheet(number, dig, low, high, origin, listed, others, joints))
    return sheets
