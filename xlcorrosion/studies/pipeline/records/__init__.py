"""The lists, runs and settings of a line, as typed records."""

from dataclasses import dataclass

from xlcorrosion.model.work import Decision
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.pipeline.records.basis import Basis, read_basis
from xlcorrosion.studies.pipeline.records.decisions import read_mended
from xlcorrosion.studies.pipeline.records.defects import Account, account_for
from xlcorrosion.studies.pipeline.records.ditch import Ditch, read_ditch
from xlcorrosion.studies.pipeline.records.rules import Rule, read_rules
from xlcorrosion.studies.pipeline.records.runs import Run, choose_run
from xlcorrosion.studies.pipeline.records.survey import Survey, earlier_survey, latest_survey


@dataclass(frozen=True)
class Records:
    """`earlier` has a survey for each earlier run."""

    run: Run
    basis: Basis
    account: Account
    survey: Survey
    earlier: list[Survey]
    ditch: Ditch
    rules: tuple[Rule, ...]
    decisions: tuple[Decision, ...]


def read(inputs: Inputs) -> Records:
    """Raises InputError."""
    run = choose_run(inputs)
    basis = read_basis(inputs, run)
    # A repair made before the run is in another odometer's distances, and what the run found there is new.
    since = [each for each in inputs.decisions if not run.day or each.date >= run.day]
    mended = read_mended(since, run.listing, basis.shown.distance)
    account = account_for(run.listing, inputs.settings, basis, mended)
    ditch, account = read_ditch(inputs.tables, run, account)
    survey = latest_survey(account, basis.centred)
    earlier = [earlier_survey(each.listing, inputs.settings, account, basis.centred) for each in run.earlier]
    return Records(run, basis, account, survey, earlier, ditch, read_rules(inputs), inputs.decisions)
