"""What a line leaves in doubt."""

from collections.abc import Iterator

from xlcorrosion.model.questions import Question
from xlcorrosion.studies import suspects
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.questions import damage, inputs, runs, sizes, vendor


def find(line: Line) -> Iterator[Question]:
    """The gravest first, as the first that withholds gives the reason."""
    yield from inputs.missing(line)
    yield from damage.find(line)
    yield from runs.find(line)
    yield from suspects.gathered(sizes.find(line))
    yield from vendor.find(line)
    yield from inputs.find(line)
