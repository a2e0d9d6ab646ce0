"""Defects that interact, each group taken as one larger defect."""

from dataclasses import dataclass, replace

import numpy as np

from xlcorrosion.methods import pipe_interaction, pipe_surface
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.analysis.growth import Speeds
from xlcorrosion.studies.pipeline.analysis.strength import erf_of
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices


@dataclass(frozen=True)
class Groups:
    """`flaws` has each group as a defect, at its deepest member's row. `of` is each defect's group, or −1.

    `members` are the defects, group by group in order of distance, and `heads` where each group's begin.
    """

    flaws: Defects
    of: Indices
    members: Indices
    heads: Indices

    def __len__(self) -> int:
        return len(self.heads)

    @property
    def sizes(self) -> Indices:
        return np.diff(self.heads, append=len(self.members))

    def members_of(self, group: int) -> Indices:
        return self.members[self.heads[group] : self.heads[group + 1] if group + 1 < len(self) else None]

    def speeds(self, own: Speeds) -> Speeds:
        """A group deepens as fast as its fastest member."""
        order = np.lexsort((-np.nan_to_num(own.upper[self.members], nan=np.inf), self.of[self.members]))
        return own.take(self.members[order][self.heads])


def find_clusters(defects: Defects, is_cluster: Flags) -> Indices:
    """For each defect, the vendor's cluster that holds it whole and is no shallower, or −1."""
    found, clusters, rest = np.full(len(defects), -1), np.flatnonzero(is_cluster), np.flatnonzero(~is_cluster)
    if len(clusters) and len(rest):
        patches = defects.patches
        one, other = pipe_surface.touching(patches.take(clusters), patches.take(rest))
        cluster, member = clusters[one], rest[other]
        inside = abs(patches.centre[member] - patches.centre[cluster]) <= (
            patches.half_length[cluster] - patches.half_length[member] + 0.011
        )
        inside &= (defects.judged[member] <= defects.judged[cluster] + 1e-9) & (
            defects.repaired[member] >= defects.repaired[cluster]
        )
        found[member[inside]] = cluster[inside]
    return found


def find_groups(defects: Defects, cluster: Indices, basis: Basis) -> Groups:
    """Repaired defects take no part, nor do those that a vendor's cluster stands for."""
    rows = np.flatnonzero(~defects.repaired & (cluster < 0) & np.isfinite(defects.diameter + defects.wall))
    some = defects.take(rows)
    label = pipe_interaction.group(some.patches, some.diameter, some.wall, basis.interaction)
    several = np.bincount(label)[label] > 1
    rows, label = rows[several], np.unique(label[several], return_inverse=True)[1]
    order = np.lexsort((defects.start[rows], label))
    members, label = rows[order], label[order]
    heads, of = np.flatnonzero(np.diff(label, prepend=-1)), np.full(len(defects), -1)
    of[members] = label
    own = defects.take(members)
    if not len(members):
        return Groups(own, of, members, heads)

    def least(values: Floats) -> Floats:
        return np.asarray(np.minimum.reduceat(values, heads))

    start, end, wall = least(own.start), -least(-own.end), least(own.wall)
    ratio, judged = -least(-own.ratio), -least(-own.judged)
    flaws = replace(
        own.take(np.lexsort((-own.judged, label))[heads]),
        distance=start,
        start=start,
        length=1000 * (end - start),
        ratio=ratio,
        allowance=judged - ratio,
        wall=wall,
        smys=least(own.smys),
        smts=least(own.smts),
        factor=least(own.factor),
        maop=-least(-own.maop),
    )
    if basis.interaction == "dnv":
        whole = flaws

        def margin(groups: Indices, depth: Floats, length: Floats) -> Floats:
            return 1 / erf_of(replace(whole.take(groups), length=length), depth, basis)

        ends = (1000 * (each - start[label]) for each in (own.start, own.end))
        judged, length = pipe_interaction.weakest_runs(next(ends), next(ends), own.judged, label, margin)
        allowance = np.minimum(flaws.allowance, judged)
        flaws = replace(flaws, length=length, ratio=judged - allowance, allowance=allowance)
    return Groups(flaws, of, members, heads)
