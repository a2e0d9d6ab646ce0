"""What the site workbooks add to the plan: shutdowns, assets with no readings, and slips."""

import contextlib
import difflib
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlcorrosion.assets.identity import Identity, plain
from xlcorrosion.assets.site import names_file, shown_name, site_files
from xlcorrosion.batch.feeding import Fed
from xlcorrosion.batch.records import Mention, SiteRecord
from xlcorrosion.batch.stamps import digest, file_digest
from xlcorrosion.batch.state import State
from xlcorrosion.model.questions import InputError, Question, inform
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.work import Decided, Decision

_MOST_GUESSED = 20


@dataclass
class SiteView:
    """`shutdowns` go by asset. `unread` are the assets that are listed and that no file feeds."""

    shutdowns: dict[str, list[Shutdown]] = field(default_factory=lambda: defaultdict(list))
    all_shutdowns: list[Shutdown] = field(default_factory=list)
    unread: list[Mention] = field(default_factory=list)
    slips: list[Question] = field(default_factory=list)


def note_sites(folders: Iterable[Path], within: Sequence[Path], recipe: str, state: State) -> None:
    """Keep up the state's note of the site workbooks above these folders, and of those `within` the paths."""
    sites, folders = {}, {*folders, *(book.parent for book in within)}
    for key, record in state.sites.items():
        folder = state.locate(key).parent
        if os.path.isdir(folder):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            folders.add(folder)
        elif any(state.locate(file).is_relative_to(folder) for file in state.inputs):
            sites[key] = record  # One in a folder that cannot be reached tonight has not gone.
    for path in {each for folder in folders for each in site_files(folder)}:
        key, fingerprint = state.key(path), None
        record = state.sites.get(key) or SiteRecord(key)
        with contextlib.suppress(OSError):
            fingerprint = digest(recipe, file_digest(path), shown_name(path))
        if fingerprint is None or fingerprint != record.fingerprint:
            record = _read(path, replace(record, fingerprint=fingerprint))
        given = any(each.parent == path.parent for each in within)
        sites[key] = replace(record, within=True) if given and not record.within else record
    state.sites = dict(sorted(sites.items()))


def _read(path: Path, known: SiteRecord) -> SiteRecord:
    from xlcorrosion.assets.site.reading import read_site

    try:
        book = read_site(path)
    except InputError as error:
        return replace(known, slips=error.problems, fingerprint=None)
    return replace(
        known,
        listed=tuple(Mention(each.tag, each.site, each.place) for each in book.assets if each.tag),
        decided=tuple(
            Mention(each.tag, each.site, each.place, not _of_an_item(each.decision))
            for each in book.decisions
        ),
        shutdowns=tuple(each for each, _ in book.shutdowns),
        stopped=tuple(Mention(each.tag or "", each.site, place) for each, place in book.shutdowns),
        patterns=tuple(Mention(pattern, None, place) for pattern, place in book.patterns),
        slips=(*book.slips, *(slip for row in (*book.assets, *book.decisions) for slip in row.slips)),
    )


def _of_an_item(decision: Decision | None) -> bool:
    return bool(decision and decision.item and decision.kind is not Decided.REVIEWED)


def barred_decisions(assets: Mapping[str, Fed], state: State) -> dict[str, tuple[Question, ...]]:
    """By asset, the decisions whose Tag fits others too. One approval must not cover what was not meant."""
    barred: dict[str, tuple[Question, ...]] = {}
    for site in (each for each in state.sites.values() if each.decided):
        below = _Below(assets, site, state)
        for mention in site.decided:
            keys = below.meant_by(mention)
            identities = [assets[key].identity for key in keys]
            circuits = all(
                each.stated and plain(mention.tag) in map(plain, each.aliases[:1]) for each in identities
            )
            if len(keys) < 2 or (
                mention.sweeping and circuits and len({plain(each.site) for each in identities}) == 1
            ):
                continue
            message = f'"{mention.tag}" fits {len(keys):,} assets, so the decision does not count'
            remedy = "under Decisions, type the whole Tag, or the file's name if it has none, and the Site"
            for key in keys:
                barred[key] = (
                    *barred.get(key, ()),
                    inform("site-workbook", mention.place, message, remedy, "Tag"),
                )
    return barred


def view_of_sites(assets: Mapping[str, Fed], state: State) -> SiteView:
    view = SiteView()
    view.slips += dict.fromkeys(each for some in barred_decisions(assets, state).values() for each in some)
    for site in state.sites.values():
        below = _Below(assets, site, state)
        one_site = len({plain(each.site) for each in site.shutdowns if each.site}) < 2
        for shutdown, mention in zip(site.shutdowns, site.stopped, strict=True):
            stopped = below.meant_by(mention, one_site)
            for key in stopped:
                view.shutdowns[key].append(shutdown)
            view.all_shutdowns += [shutdown] if stopped or site.within else []
            view.slips += [below.nobody(mention, "shutdown")] if site.within and not stopped else []
        view.slips += site.slips
        if site.within:
            view.slips += _no_such_files(site, state)
            unread = (each for each in site.listed if not below.meant_by(each))
            view.unread += {(plain(each.site), plain(each.tag)): each for each in unread}.values()
            view.slips += [
                below.nobody(each, "decision") for each in site.decided if not below.meant_by(each)
            ]
    return view


def _no_such_files(site: SiteRecord, state: State) -> Iterator[Question]:
    folder = state.locate(site.path).parent
    paths = [state.locate(key) for key in state.inputs] if site.patterns else []
    below = {each.relative_to(folder).as_posix() for each in paths if each.is_relative_to(folder)}
    for each in site.patterns:
        if each.tag not in below and not any(names_file(each.tag, file) for file in below):
            message = f'no file is "{each.tag}", so the row does not count'
            yield inform(
                "site-workbook", each.place, message, "correct the File in the site workbook", "File"
            )


class _Below:
    """The assets that one site workbook applies to."""

    def __init__(self, assets: Mapping[str, Fed], site: SiteRecord, state: State) -> None:
        folder = state.locate(site.path).parent
        files = {key for key in state.inputs if state.locate(key).is_relative_to(folder)}
        assets = {
            key: fed
            for key, fed in assets.items()
            if any(each.file.path in files for each in fed.feeds) and not fed.stands_in
        }
        self._identities: dict[str, Identity] = {key: fed.identity for key, fed in assets.items()}
        self._named: dict[str, list[str]] = defaultdict(list)
        self._guessed = 0
        for key, fed in assets.items():
            for name in {name for each in fed.feeds for name in each.part.identity.names}:
                self._named[name].append(key)

    def meant_by(self, mention: Mention, one_site: bool = True) -> list[str]:
        """An asset that states no site is of the site that is named, unless several are."""
        keys = self._named.get(plain(mention.tag), []) if mention.tag else list(self._identities)
        sure = one_site or mention.tag or not mention.site
        return [
            key for key in keys if (each := self._identities[key]).is_at(mention.site) and (sure or each.site)
        ]

    def nobody(self, mention: Mention, what: str) -> Question:
        self._guessed += 1
        tags = [each.tag for each in self._identities.values()] if self._guessed <= _MOST_GUESSED else []
        close = [each for each in difflib.get_close_matches(mention.tag, tags, 1, 0.7) if each != mention.tag]
        name = " at ".join(f'"{each}"' for each in (mention.tag, mention.site) if each)
        message = f"no asset is {'' if mention.tag else 'at '}{name}, so the {what} does not count"
        message += f' (the nearest is "{close[0]}")' if close else ""
        remedy = "type the Tag and Site in the site workbook as the plan shows them"
        return inform("site-workbook", mention.place, message, remedy, "Tag")
