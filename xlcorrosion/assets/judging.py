"""One asset, from its tables to its verdict."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xlcorrosion.assets import gate, ledger
from xlcorrosion.assets.assessment import Assessment, Section
from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.loading import assets_of, broken
from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, InputError, Question, inform, refuse
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import clean_text
from xlcorrosion.model.today import Today
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Action, Decided, Decision, Work
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.sidecars import COMMAND_LINE, unknown
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.catalogue import layouts, studies

_CLOSING = (Decided.REPAIRED, Decided.REPLACED, Decided.PLUGGED)


def assess(
    path: Path | str,
    as_of: date | None = None,
    overrides: Mapping[str, object] | None = None,
    name: str | None = None,
) -> Assessment:
    """Read a file and run every study that it has a table for. Of a register, this is the most urgent asset.

    Bad input raises nothing: it gives the status `error`, with `problems`. `overrides` are settings by
    name, as from --set, and `name` is what messages call the file.
    """
    return assess_each(path, as_of, overrides, name)[0]


def assess_each(
    path: Path | str,
    as_of: date | None = None,
    overrides: Mapping[str, object] | None = None,
    name: str | None = None,
) -> list[Assessment]:
    """The same for every asset in the file, most urgent first. Other files are not joined to them."""
    path = Path(path)
    name, as_of = name or path.name, as_of or date.today()
    blank = refuse("no-readings", Place(name), "nothing has been filled in on this field sheet")
    assets = assets_of(path, name, overrides or {}) or [broken(name, blank).asset]
    return sorted((judge(asset, as_of) for asset in assets), key=lambda each: each.verdict.urgency)


def check_overrides(overrides: Mapping[str, str]) -> None:
    """Raise ValueError if any of these names is no setting of any study, or has no value."""
    givens = [Given(label, clean_text(value), COMMAND_LINE) for label, value in overrides.items()]
    if problems := unknown(givens, lexicon_of(layouts())):
        raise ValueError("; ".join(problem.text for problem in problems))


def judge(asset: Asset, as_of: date) -> Assessment:
    """Bad input raises nothing. A decision counts from its own date."""
    today = Today(as_of)
    decisions = [each for each in asset.decisions if not today.is_before(each.date)]
    read = [*asset.questions, *(each for table in asset.tables for each in table.refusals)]
    # Where single cells are all that is wrong the rest is judged, so that a slip hides no failure beside it.
    unsound = any(each.effect is Effect.REFUSE for each in asset.questions)
    sections, refused = ([], []) if unsound else _run_studies(asset, today, decisions)
    if not any(each.effect is Effect.REFUSE for each in read):
        read += refused
    sound = sections and not any(each.effect is Effect.REFUSE for each in read)
    entries = ledger.close(sections, asset.blocks) if sound else []
    read += [question for entry in entries for question in entry.questions]
    found = [each for section in sections for each in section.findings.questions]
    reviewed = dict(gate.reviews([*read, *found], decisions))
    read = [each for each in read if each not in reviewed]
    sections = [_gated(each, asset, read, reviewed, decisions) for each in sections]
    governing = [each.findings for each in sections if each.findings.judges]
    work = gate.by_urgency((job for each in governing for job in each.work), today)
    bearing = [*read, *(question for each in governing for question in each.questions)]
    conclusion = next((each.conclusion for each in governing or [each.findings for each in sections]), "")
    verdict = gate.verdict(work, bearing, today, conclusion, bool(governing), asset.file)
    if not sections and verdict.status is Status.NO_VERDICT:
        verdict = gate.verdict((), bearing, today, file=asset.file) if bearing else verdict
    questions = [*read, *(each for section in sections for each in section.findings.questions)]
    if verdict.status is not Status.ERROR:
        questions += _unused(decisions, sections, reviewed)
    judged = Assessment(
        asset.file,
        asset.sha256,
        as_of,
        asset.tag,
        asset.settings,
        verdict,
        questions=tuple(sorted(dict.fromkeys(questions), key=lambda each: list(Effect).index(each.effect))),
        work=(*work, *_answers(bearing, verdict, asset.file)),
        notes=tuple(dict.fromkeys(asset.notes)),
        sections=tuple(sections),
        tables=asset.tables,
        holds=today.span,
        files=asset.files,
        reviewed=tuple(reviewed.items()),
        ledger=tuple(entries),
    )
    return _refused(judged, asset, work, today) if verdict.status is Status.ERROR else judged


def _run_studies(
    asset: Asset, today: Today, decisions: Sequence[Decision]
) -> tuple[list[Section], list[Question]]:
    sections = []
    refused: list[Question] = []
    closing = tuple(each for each in decisions if each.kind in _CLOSING)
    for key, settings in asset.study_settings.items():
        inputs = Inputs(
            tuple(each for each in asset.tables if each.layout.key == key), settings, today, closing
        )
        try:
            sections.append(Section(studies()[key], inputs, studies()[key].assess(inputs)))
        except InputError as error:
            refused += error.problems
    return sections, refused


def _gated(
    section: Section,
    asset: Asset,
    read: Sequence[Question],
    reviewed: Mapping[Question, Decision],
    decisions: Sequence[Decision],
) -> Section:
    """A study's findings, once the decisions have been applied to them."""
    found = section.findings
    work = gate.deferred(found.work, decisions, section.inputs.today)
    own = (*(each for each in found.questions if each not in reviewed), *gate.overreaching(work))
    verdict = gate.verdict(
        work, [*read, *own], section.inputs.today, found.conclusion, found.judges, asset.file
    )
    return replace(section, findings=replace(found, work=tuple(work), questions=own, verdict=verdict))


def _refused(judged: Assessment, asset: Asset, work: Sequence[Work], today: Today) -> Assessment:
    """Nothing of a refused asset's findings is shown but what must be done now."""
    found = gate.verdict(work, (), today)
    given = {key: each for settings in asset.study_settings.values() for key, each in settings.given.items()}
    of_findings = {each for section in judged.sections for each in section.findings.questions}
    return replace(
        judged,
        settings=Settings(asset.settings.given | given),
        questions=tuple(each for each in judged.questions if each not in of_findings),
        work=tuple(
            job for job in judged.work if job.action is Action.ANSWER or gate.status(job, today) is Status.ACT
        ),
        sections=(),
        urgent=gate.in_spite(found) if found.status is Status.ACT else None,
    )


def _answers(questions: Sequence[Question], verdict: Verdict, file: str) -> Iterator[Work]:
    if verdict.status is Status.ERROR:
        yield Work(Action.ANSWER, "", None, verdict.reason)
        return
    for each in dict.fromkeys(questions):
        if each.effect is Effect.WITHHOLD:
            yield Work(Action.ANSWER, each.reference, None, each.sentence(file))


def _unused(
    decisions: Sequence[Decision], sections: Sequence[Section], reviewed: Mapping[Question, Decision]
) -> Iterator[Question]:
    """No decision is dropped in silence."""
    used = {*reviewed.values()}
    for section in sections:
        used |= {*section.findings.applied, *(job.deferral for job in section.findings.work if job.deferral)}
        used |= {each for each in decisions if gate.is_spent(each, section.findings.work)}
    why = {
        Decided.DEFERRED: "no such job falls due before Until, or it is past a limit",
        Decided.REVIEWED: "no question that a review can close has that name, or its cells have changed",
    }
    for each in decisions:
        if each not in used:
            about = f' of "{each.item}"' if each.item else ""
            message = (
                f"the decision of {wording.day(each.date)}, {each.kind}{about}, changes nothing: "
                f"{why.get(each.kind, 'the asset has no such item')}"
            )
            yield inform("decision-unused", each.place, message, "correct its Item, or delete the row")
