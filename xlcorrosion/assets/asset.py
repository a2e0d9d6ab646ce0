"""One asset, as it is handed over to be judged."""

from dataclasses import dataclass

from xlcorrosion.model.leftovers import Block
from xlcorrosion.model.questions import Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.work import Decision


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
