"""A folder's assets, in this process and with nothing written: for commands other than `report`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.identity import Identity, group, recency
from xlcorrosion.assets.joining import file_lost, join
from xlcorrosion.assets.judging import judge
from xlcorrosion.assets.loading import pieces_of
from xlcorrosion.batch.finding import absolute, find_sources
from xlcorrosion.batch.naming import Source


def assess_paths(paths: Sequence[Path], as_of: date, overrides: Mapping[str, object]) -> Iterator[Assessment]:
    """Each asset, split and joined as `report` does. Raises CannotStart for paths that give nothing."""
    return (judge(asset, as_of) for _, asset in gather(sources_in(paths), overrides))


def sources_in(paths: Sequence[Path]) -> list[Source]:
    return find_sources(list(map(absolute, paths)), None).sources


def gather(sources: Sequence[Source], overrides: Mapping[str, object]) -> Iterator[tuple[Identity, Asset]]:
    read = {each.name: pieces_of(each.path, each.name, overrides) for each in sources}
    for found in group({name: [each.identity for each in pieces] for name, pieces in read.items()}).values():
        pieces = [read[each.file][each.index] for each in found.shares]
        pieces.sort(key=lambda each: recency(each.asset.file, each.latest))
        sound = [each for each in pieces if not each.broken]
        lost = [file_lost(each.asset.file, "could not be read") for each in pieces if each.broken and sound]
        pieces = sound or pieces
        lead = found.lead([(each.identity, each.field_sheet) for each in pieces])
        identity, file = pieces[lead].identity, pieces[lead].asset.file
        asset = join(pieces, [*lost, *found.questions(identity.tag, file)], lead)
        yield replace(identity, site=identity.site or found.site), asset
