"""Every batch's fit, and the one that governs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError, Question, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import MPA, Unit
from xlcorrosion.studies.base import Findings
from xlcorrosion.studies.life import export
from xlcorrosion.studies.life.analysis.batch import Batch, fit_batch
from xlcorrosion.studies.life.records.basis import Basis
from xlcorrosion.studies.life.records.sample import Records

MOST_SHOWN = 6


@dataclass(frozen=True, kw_only=True)
class LifeFindings(Findings):
    """`governing` is the batch whose headline B-life has the lowest bound. The `unfitted` have no fit."""

    basis: Basis
    batches: tuple[Batch, ...]
    governing: Batch
    unfitted: dict[str, Question]
    taken: tuple[Place, ...]

    @property
    def shown(self) -> list[Batch]:
        """The batches that a report has room to show in full: the weakest, in the file's order."""
        weakest = {each.name for each in sorted(self.batches, key=_weakness)[:MOST_SHOWN]}
        return [each for each in self.batches if each.name in weakest]

    def uses(self, table: Table) -> Iterable[Place]:
        return self.taken

    def shown_units(self) -> dict[str, Unit]:
        quantity = self.basis.quantity
        return {"MPa": quantity.unit} if quantity.unit and quantity.per(MPA) else {}

    def to_json(self) -> dict[str, Any]:
        return export.to_json(self)


def _weakness(batch: Batch) -> float:
    return batch.headline.lower


def analyse(records: Records, basis: Basis) -> LifeFindings:
    """Raises InputError if no batch has a fit."""
    batches, unfitted = [], {}
    for name, rows in records.batches.items():
        try:
            batches.append(fit_batch(name, rows, basis))
        except Refusal as refusal:
            message = f"{f'batch {name}' if name else 'these values'} cannot be fitted: {refusal.message}"
            remedy = "check the values and their statuses, or join a small batch to one like it"
            unfitted[name] = refuse("no-fit", rows[0].place, message, remedy, name)
    if not batches:
        raise InputError(unfitted.values())
    return LifeFindings(
        judges=not basis.quantity.is_strength,
        applied=(basis.renewal,) if basis.renewal else (),
        basis=basis,
        batches=tuple(batches),
        governing=min(batches, key=_weakness),
        unfitted=unfitted,
        taken=tuple(records.taken),
    )
