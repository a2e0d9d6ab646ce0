"""What an engineer should know before trusting a line's verdict."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlcorrosion.methods import burst
from xlcorrosion.model import wording
from xlcorrosion.model.wording import counted
from xlcorrosion.studies.pipeline.analysis.line import Line
from xlcorrosion.studies.pipeline.analysis.strength import AGREEMENT
from xlcorrosion.studies.pipeline.questions.doubts import DEPTHS_APART
from xlcorrosion.studies.pipeline.records.properties import carry
from xlcorrosion.studies.pipeline.records.repairs import LONGEST

_SAYS_REPAIRED = re.compile(r"\b(?:repaired|reparad[oa])\b", re.IGNORECASE)


def warnings(line: Line) -> Iterator[str]:
    account, defects = line.account, line.defects
    yield from line.run.warnings
    if account.missing:
        yield f"No ERF was found, for want of {wording.listed(account.missing)}."
    if account.unreadable:
        first = next(iter(account.unreadable.values()))
        stop = "" if first.message.endswith((".", "?")) else "."
        yield (
            f"{counted(len(account.unreadable), 'row')} that may be metal loss could not be assessed. "
            f"The first is {first.place.within_file or first.place}: {first.message}{stop}"
        )
    if account.sized:
        kinds = Counter(account.names[at] for at in account.sized).most_common(4)
        yield (
            f"Not metal loss, and not covered by this verdict: {counted(len(account.sized), 'feature')} "
            f"with a depth ({wording.listed(name for name, _ in kinds)}; {line.rows(account.sized)})."
        )
    if capped := sorted(
        at for at in account.bounded if account.properties.is_defect[at] and at not in account.unreadable
    ):
        yield f"A depth given only as less than some figure was taken at that figure: {line.rows(capped)}."
    yield from account.properties.warnings
    yield from _repairs(line)
    yield from _sizes(line)
    yield from _pipe(line)
    if failed := defects.index[line.chances.failed].tolist():
        yield f"FORM did not converge for {line.rows(failed)}, so no probability of burst is given there."
    if deep := defects.index[line.unranked & ~line.chances.failed].tolist():
        yield f"The model error by depth holds to 70 % of the wall, so not for {line.rows(deep)}."
    for each in line.comparisons:
        if each.disagreeing.size:
            yield (
                f'The vendor\'s "{each.header}" differs from our {burst.NAMES[each.method]} by more than '
                f"{wording.level(AGREEMENT)} for {each.disagreeing.size:,} of {each.count:,} defects."
            )


def _repairs(line: Line) -> Iterator[str]:
    defects, listing = line.defects, line.run.listing
    if unpaired := line.account.repairs.unpaired:
        yield (
            f"Nothing is taken as repaired by the sleeve or wrap on {line.rows(unpaired)}: it needs a "
            f"start and an end within {LONGEST:g} m, or a length."
        )
    if spared := defects.index[defects.repaired & line.growth.exceeded].tolist():
        yield f"Past a limit but taken as repaired, so confirm the repair: {line.rows(spared)}."
    if partly := defects.index[defects.partly_covered].tolist():
        yield f"Only partly under a sleeve or wrap, and so taken as unrepaired: {line.rows(partly)}."
    comments = listing.texts("comment")
    bare = defects.index[~defects.repaired & ~defects.partly_covered].tolist()
    if said := [at for at in bare if _SAYS_REPAIRED.search(comments[at] or "")]:
        yield f"Under no sleeve or wrap, and so taken as unrepaired despite the comment: {line.rows(said)}."


def _pipe(line: Line) -> Iterator[str]:
    defects, listing = line.defects, line.run.listing
    wall, is_defect = listing.numbers("pipe_wall"), line.account.properties.is_defect
    of_joint = carry(np.where(is_defect, np.nan, wall), listing.numbers("distance"))[defects.index]
    if thick := defects.index[np.isnan(wall[defects.index]) & (defects.wall > 1.01 * of_joint)].tolist():
        yield (
            "A wall carried down from another defect is thicker than that of the weld or fitting before it; "
            f"confirm it for {line.rows(thick)}."
        )


def _sizes(line: Line) -> Iterator[str]:
    defects, listing = line.defects, line.run.listing
    other = listing.numbers("depth_length")[defects.index] / defects.wall
    if apart := defects.index[abs(other - defects.ratio) > DEPTHS_APART].tolist():
        yield f"The two depth columns disagree on {line.rows(apart)}; the percentage was used."
    texts = listing.texts("clock")
    if lost := [at for at in defects.index[np.isnan(defects.clock)].tolist() if texts[at]]:
        yield f"The clock position could not be read on {line.rows(lost)}."
