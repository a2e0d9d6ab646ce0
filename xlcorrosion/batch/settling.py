"""Giving each asset a record and a name for its reports, as files are joined, split and renamed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlcorrosion.assets.identity import plain
from xlcorrosion.batch.feeding import Fed
from xlcorrosion.batch.naming import file_name, folded
from xlcorrosion.batch.records import Record
from xlcorrosion.batch.stamps import digest
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tidying import remove_outdated
from xlcorrosion.model.verdict import most_urgent


def settle(assets: Mapping[str, Fed], state: State) -> list[str]:
    """Leave the state with a record for each asset, and no other. Returns the reports that would not go."""
    orphans = [each for each in state.records.values() if each.key not in assets]
    forebears = _forebears(orphans, assets)
    stems, failures = _stems(assets, state), []
    for key, fed in assets.items():
        identity, stem = fed.identity, stems[key]
        record = state.records.get(key) or Record(key, fed.lead.file.name, stem, identity.tag)
        if key in forebears:
            record = _inherit(record, forebears[key], fed)
        names = (
            fed.lead.file.name,
            stem,
            identity.tag,
            identity.site,
            tuple(each.file.path for each in fed.feeds),
        )
        if names != (record.name, record.stem, record.tag, record.site, record.files):
            record = replace(record, current=record.current if stem == record.stem else ())
            record = replace(
                record, name=names[0], stem=stem, tag=identity.tag, site=identity.site, files=names[-1]
            )
            record, unremoved = remove_outdated(record, state.out)
            failures += unremoved
        state.records[key] = record
    taken = {name for key in forebears for name in state.records[key].reports}
    for orphan in orphans:
        del state.records[orphan.key]
        left, unremoved = remove_outdated(replace(orphan, current=()), state.out, spare=taken)
        failures += unremoved
        if unremoved and assets:
            # Whichever asset has them on record will try again to remove them.
            keeper = state.records[next(iter(assets))]
            litter = {name: stamp for name, stamp in left.reports.items() if name not in taken}
            state.records[keeper.key] = replace(keeper, reports=litter | keeper.reports)
    return failures


def _forebears(orphans: Sequence[Record], assets: Mapping[str, Fed]) -> dict[str, list[Record]]:
    """For each asset, the records whose place it takes: by file and tag, or else by file alone."""
    by_file: dict[str, list[str]] = defaultdict(list)
    by_tag: dict[tuple[str, str], list[str]] = defaultdict(list)
    for key, fed in assets.items() if orphans else ():
        for each in fed.feeds:
            by_file[each.file.path].append(key)
            for name in each.part.identity.names:
                by_tag[each.file.path, name].append(key)
    forebears = defaultdict(list)
    for orphan in orphans:
        tag = plain(orphan.tag)
        heirs = [key for file in orphan.files for key in by_tag.get((file, tag), ())]
        if not heirs:  # A file that was one asset has been given another tag, or has been split.
            heirs = [key for file in orphan.files for key in by_file[file]] if orphan.whole else []
        for key in dict.fromkeys(heirs):
            forebears[key].append(orphan)
    return forebears


def _inherit(record: Record, forebears: Sequence[Record], fed: Fed) -> Record:
    """An earlier verdict is shown only while there is no fresh one, so keep those of files that are lost."""
    if len(forebears) == 1 and not record.verdicts and forebears[0].stem == record.stem:
        return replace(forebears[0], key=record.key)
    lost = {each.file.path for each in fed.feeds if each.lost}
    judged = [each for each in forebears if each.verdicts]
    kept = [
        *([record] if record.verdicts else []),
        *([each for each in judged if lost & set(each.files)] or judged),
    ]
    if not judged:
        return record
    shown = [each.shown for each in (record, *forebears) if each.shown]
    return replace(
        record,
        description=kept[0].description,
        studies=kept[0].studies,
        verdicts=tuple(dict.fromkeys(verdict for each in kept for verdict in each.verdicts)),
        work=tuple(dict.fromkeys(job for each in kept for job in each.work)),
        decisions=tuple(decision for each in kept for decision in each.decisions),
        confirmed=min(filter(None, (each.confirmed for each in kept)), default=None),
        shown=most_urgent(shown) if shown else None,
        fingerprint=None,
    )


def _stems(assets: Mapping[str, Fed], state: State) -> dict[str, str]:
    """A whole file's asset has the file's name. A register's is in a folder of that name, under its tag."""
    stems = {key: fed.lead.file.stem for key, fed in assets.items() if fed.lead.part.whole}
    taken = {folded(each.stem) for each in state.inputs.values()}
    listed = [fed for key, fed in assets.items() if key not in stems]
    # Those that have a good name keep it, so that a namesake that comes later takes the longer one.
    for fed in listed:
        known = state.records.get(fed.key)
        if known and known.stem in _names(fed) and folded(known.stem) not in taken:
            stems[fed.key] = known.stem
            taken.add(folded(known.stem))
    for fed in listed:
        if fed.key not in stems:
            stems[fed.key] = next(each for each in _names(fed) if folded(each) not in taken)
            taken.add(folded(stems[fed.key]))
    return stems


def _names(fed: Fed) -> Iterator[str]:
    folder, identity = fed.lead.file.stem.rstrip(". "), fed.identity
    yield f"{folder}/{file_name(identity.tag)}"
    if identity.site:
        yield f"{folder}/{file_name(f'{identity.tag} ({identity.site})')}"
    yield f"{folder}/{file_name(identity.tag)}~{digest(fed.key)[:8]}"
    yield f"{folder}/{digest(fed.key)}"
