"""What a bundle's verdict lacks, and what an engineer should know before trusting it."""

from xlcorrosion.model.questions import Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.studies.suspects import gathered, outranked
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.questions import fits, needs, suspects, tubes


def ask(found: TubeFindings, settings: Settings) -> tuple[Question, ...]:
    return (
        *outranked(found.problems),
        *gathered(suspects.find(found.bundle, settings)),
        *needs.find(found, settings),
        *gathered(tubes.find(found)),
        *found.bundle.listing.notes,
        *fits.find(found),
    )
