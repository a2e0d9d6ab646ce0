"""The ledger: every filled range that no study read ends harmless by a named rule, or as a question.

Whether it could matter is decided by its values. Where they are plausible as something that a study's verdict
rests on, the study is run again as if they were that, and they matter if it then finds more urgent work.
"""

from collections.abc import Sequence

from xlcorrosion.assets.assessment import Section
from xlcorrosion.assets.ledger import blocks
from xlcorrosion.assets.ledger.columns import Account
from xlcorrosion.assets.ledger.trial import Trials
from xlcorrosion.model.entry import Entry
from xlcorrosion.model.leftovers import Block
from xlcorrosion.studies.catalogue import stakes


def close(sections: Sequence[Section], outside: Sequence[Block]) -> list[Entry]:
    """The account of the sections' tables, and of the ranges `outside` them."""
    studies = [Trials(each, stakes(each.study.key)) for each in sections]
    entries = [
        entry
        for trials in studies
        for table in trials.inputs.tables
        if trials.section.findings.rests_on(table)
        for entry in Account(table, trials).entries()
    ]
    superseded = (
        Entry(spare.place, spare.header, "Of a table that a later one supersedes")
        for each in sections
        for table in each.inputs.tables
        if not each.findings.rests_on(table)
        for spare in table.spare
        if not spare.settled
    )
    return [*entries, *superseded, *(blocks.entry(block, studies) for block in outside)]
