"""The site's open questions by their remedy, so that one unknown header in 200 files is one line."""

from dataclasses import dataclass, field
from functools import cached_property

from xlcorrosion.model.questions import Effect, Question, sentence
from xlcorrosion.model.remedies import REVIEW
from xlcorrosion.report.plan.model import Entry, Plan


@dataclass
class Remedy:
    """`asked` gives each question's assets. A register's question may have many, and a slip none."""

    text: str
    asked: dict[Question, list[Entry]] = field(default_factory=dict)

    @cached_property
    def first(self) -> Question:
        """The gravest."""
        return min(self.asked, key=lambda each: list(Effect).index(each.effect))

    @cached_property
    def entries(self) -> list[Entry]:
        return list({id(each): each for entries in self.asked.values() for each in entries}.values())

    @cached_property
    def files(self) -> list[str]:
        named: list[str] = []
        for question, entries in self.asked.items():
            named += [question.place.file] if question.place else [each.file for each in entries]
        return list(dict.fromkeys(named))


def remedies(plan: Plan) -> list[Remedy]:
    """The gravest first, and then those that settle the most. A remark with no remedy stays in its report.

    A review or a correction settles only one question, so unlike ones do not hide behind each other.
    """
    found: dict[tuple[str, str], Remedy] = {}
    owned: list[tuple[Question, Entry | None]] = [(each, None) for each in plan.questions]
    owned += [(each, entry) for entry in plan.entries for each in entry.questions]
    for question, entry in owned:
        if question.remedy or question.effect is not Effect.INFORM or entry is None:
            text = sentence(question.advice)
            kind = question.code if question.remedy in ("", REVIEW) else ""
            entries = found.setdefault((text, kind), Remedy(text)).asked.setdefault(question, [])
            entries += [entry] if entry else []
    return sorted(
        found.values(), key=lambda each: (list(Effect).index(each.first.effect), -len(each.entries))
    )
