"""One asset, as it is handed over to be judged."""

from dataclasses import dataclass
from pathlib import PurePath

from xlcorrosion.model.leftovers import Block
from xlcorrosion.model.questions import Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.work import Decision
from xlcorrosion.reading.document import Document


@dataclass(frozen=True)
class Asset:
    """`file` is the latest of its `files`. `study_settings` has an entry for each study that has a table."""

    tag: str
    file: str
    files: tuple[str, ...]
    sha256: str | None
    settings: Settings
    study_settings: dict[str, Settings]
    tables: tuple[Table, ...] = ()
    blocks: tuple[Block, ...] = ()
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()
    decisions: tuple[Decision, ...] = ()


def whole(document: Document) -> Asset:
    """A file as one asset."""
    columns = [given for table in document.tables for given in document.column_settings(table)]
    settings, by_study, questions = document.settle(document.tables, columns)
    return Asset(
        settings.text("tag") or PurePath(document.name).stem,
        document.name,
        (document.name,),
        document.sha256,
        settings,
        by_study,
        document.tables,
        document.blocks,
        (*document.questions, *questions),
        document.notes,
    )
