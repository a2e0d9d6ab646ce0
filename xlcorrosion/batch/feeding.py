"""Which files feed each asset, by what the state says that they hold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from xlcorrosion.assets.identity import Identity, group, plain, recency
from xlcorrosion.batch.records import Input, Part
from xlcorrosion.batch.stamps import digest
from xlcorrosion.batch.tasks import Read
from xlcorrosion.model.questions import Question


@dataclass(frozen=True)
class Feed:
    """One file's part of an asset. `unreachable` names a folder that holds it and could not be searched."""

    file: Input
    index: int
    unreachable: str | None = None

    @property
    def part(self) -> Part:
        return self.file.parts[self.index]

    @property
    def gone(self) -> bool:
        return self.part.dropped or (self.file.missing and not self.unreachable)

    @property
    def lost(self) -> str | None:
        """Why it cannot be used, as the end of a sentence about the file."""
        if self.unreachable:
            return f"is in the folder {self.unreachable}, which could not be reached"
        if self.gone:
            return "no longer lists it" if self.part.dropped else "has gone"
        problem = self.file.problem
        return problem and f"could not be read ({problem.removeprefix(f'{self.file.name}: ')})"


@dataclass(frozen=True)
class Fed:
    """An asset and its feeds, oldest first. The `lead` gives it its names. `questions` are of who it is."""

    key: str
    feeds: tuple[Feed, ...]
    lead: Feed
    identity: Identity
    questions: tuple[Question, ...] = ()

    @cached_property
    def usable(self) -> list[Feed]:
        """Those that can be judged. Failing any, those that can say why not."""
        sound = [each for each in self.feeds if not each.lost]
        return sound or [
            each for each in self.feeds if each.part.broken and not (each.gone or each.unreachable)
        ]

    @cached_property
    def lost(self) -> tuple[tuple[str, str], ...]:
        """The other files, each with why."""
        usable = set(map(id, self.usable))
        return tuple((each.file.name, each.lost or "") for each in self.feeds if id(each) not in usable)

    @property
    def gone(self) -> bool:
        return all(each.gone for each in self.feeds)

    @property
    def stands_in(self) -> bool:
        """Whether it is only the error report of a register whose assets are known."""
        return self.lead.part.broken and len(self.lead.file.parts) > 1

    def fingerprint(self, *others: object) -> str:
        """Of all in its files that its reports rest on, apart from the cells, and of some plain values."""
        contents = [(each.file.name, each.part.content) for each in self.usable]
        return digest(others, self.identity.tag, self.lead.file.look, contents, self.lost, self.questions)

    @property
    def cells(self) -> str:
        return "".join(each.part.cells for each in self.usable)


def feed(inputs: Mapping[str, Input], unreachable: Mapping[str, str]) -> dict[str, Fed]:
    """Every asset, by its key. A file that was moved or renamed within an asset is not missed."""
    by_name = {each.name: each for each in sorted(inputs.values(), key=lambda each: each.name)}
    assets = {}
    for key, found in group(
        {name: [part.identity for part in each.parts] for name, each in by_name.items()}
    ).items():
        feeds = [
            Feed(file := by_name[each.file], each.index, unreachable.get(file.path)) for each in found.shares
        ]
        feeds.sort(key=lambda each: recency(each.file.name, each.part.latest))
        lead = feeds[found.lead([(each.part.identity, each.part.field_sheet) for each in feeds])]
        identity = lead.part.identity
        identity = identity if identity.site else replace(identity, site=found.site)
        assets[key] = Fed(key, tuple(feeds), lead, identity, found.questions(identity.tag, lead.file.name))
    return assets


def superseded(inputs: Mapping[str, Input]) -> list[Input]:
    """Files that have gone, but whose very bytes stand under another name and feed the same assets."""

    def holding(file: Input) -> tuple[str | None, frozenset[str]]:
        return file.sha256, frozenset(part.identity.key(file.name) for part in file.parts if not part.dropped)

    if not (gone := [each for each in inputs.values() if each.missing]):
        return []
    present = {holding(each) for each in inputs.values() if not (each.missing or each.problem)}
    return [
        each
        for each in gone
        if not each.parts or (holding(each) in present and not any(part.dropped for part in each.parts))
    ]


def after_reading(file: Input, read: Read) -> Input:
    """The parts just read come first, in their order. Those that the file held before may follow."""
    known = replace(file, fingerprint=read.fingerprint, look=read.look, problem=read.problem)
    listed = [part for part in file.parts if not part.whole]
    if not read.problem:
        return replace(known, sha256=read.sha256, parts=(*read.parts, *_dropped(listed, read.parts)))
    (part,) = read.parts
    if listed:
        part = replace(part, identity=Identity(part.identity.tag, part.identity.site))
    elif file.parts:
        # It is still a file of the asset that it was, unless it says otherwise.
        identity = part.identity if part.identity.stated else file.parts[0].identity
        part = replace(
            part, identity=identity, latest=file.parts[0].latest, field_sheet=file.parts[0].field_sheet
        )
    return replace(known, sha256=file.sha256 or read.sha256, parts=(part, *listed))


def _dropped(before: list[Part], now: tuple[Part, ...]) -> list[Part]:
    """A register's assets that it no longer lists. One that has gained a site or equipment is still there."""
    keys = {part.identity.key("") for part in before}
    present = {part.identity.key("") for part in now}
    new = {name for part in now if part.identity.key("") not in keys for name in part.identity.names}
    absent = (part for part in before if part.identity.key("") not in present)
    return [replace(part, dropped=True) for part in absent if plain(part.identity.tag) not in new]
