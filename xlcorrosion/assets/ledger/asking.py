"""The ledger's questions, in the user's words."""

from collections.abc import Collection, Sequence

from xlcorrosion.assets.ledger import prose
from xlcorrosion.assets.ledger.numbers import Candidate
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.model import remedies, wording
from xlcorrosion.model.leftovers import Block
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.model.schema import Field
from xlcorrosion.model.sheet import quote, show
from xlcorrosion.studies.base import Figure

_READ_OR_IGNORE = (
    "if they are readings, head them as the table that was read is headed; if not, list the header or "
    'the sheet under Names in the site workbook, as meaning "ignore"'
)
_RENEWAL = (
    f"once it is done, record it under Decisions in the site workbook, as replaced; or {remedies.REVIEW}"
)


def _name(found: Values) -> str:
    return quote(found.spare.header) if found.spare.header else "a column with no header"


def harmless_numbers(taken: Sequence[Candidate]) -> str:
    labels = " or ".join(dict.fromkeys(each.field.label for each in taken))
    return (
        f"As {labels}, it would make nothing more urgent"
        if taken
        else "Not plausible as a reading or a limit"
    )


def unread(found: Values, field: Field, outcome: str, block: Block | None = None) -> Question:
    spare = found.spare
    message = f"{_name(found)} was not read, and if that were the {field.label} {outcome}"
    if block and not block.form:
        remedy = _READ_OR_IGNORE
    elif not spare.header:
        remedy = f"give it a header; or {remedies.REVIEW}"
    else:
        remedy = remedies.means(spare.header, field.label)
    return withhold("unread-numbers", spare.place, message, remedy, spare.header, found.evidence)


def quoted(found: Values, at: int, field: Field, outcome: str) -> Question:
    spare = found.spare
    message = f"{quote(spare.cells[at])} gives a figure, and if that were the {field.label} {outcome}"
    remedy = f"if it is, enter it in the table; or {remedies.REVIEW}"
    return withhold("unread-numbers", spare.cell(at), message, remedy, spare.header, str(spare.cells[at]))


def more_readings(block: Block, found: Values, field: Field) -> Question:
    message = (
        f"these rows were not read, and look like more of the table, with the {field.label} in {_name(found)}"
    )
    subject = found.spare.header or block.place.sheet or ""
    return withhold("unread-table", block.place, message, _READ_OR_IGNORE, subject, found.evidence)


def unfinished(block: Block, may_be_whole: bool) -> Question:
    message = (
        f"this looks like a {block.nearly} table, but it has no column for {block.lacking} and was not read"
    )
    if may_be_whole:
        remedy = (
            'under Names in the site workbook, say what its headers mean, or that its sheet means "ignore"'
        )
        return withhold("unread-table", block.place, message, remedy, block.place.sheet or "")
    return inform("unread-table", block.place, message)


def setting(found: Values, field: Field, outcome: str) -> Question:
    spare = found.spare
    if not spare.setting:
        return unread(found, field, outcome)
    message = (
        f"{_name(found)} varies, though {field.label} takes one value, and with another of them {outcome}"
    )
    remedy = (
        f"give the rows that differ a Tag of their own, or write the most cautious {field.label} on every row"
    )
    return withhold("setting-varies", spare.place, message, remedy, spare.header, found.evidence)


def groups(found: Values, parted_by: str, label: str, outcome: str) -> Question:
    spare = found.spare
    message = f"{_name(found)} divides rows that were judged together, and for {quote(label)} alone {outcome}"
    remedy = (
        remedies.means(spare.header, parted_by) if spare.header else f"give it a header; or {remedies.REVIEW}"
    )
    return withhold("pooled-groups", spare.place, message, remedy, spare.header, found.evidence)


def own_result(found: Values, figure: Figure, at: int) -> Question:
    spare, unit = found.spare, found.unit
    ours = wording.significant(figure.values[at] / (unit.size if unit else 1))
    message = (
        f"{_name(found)} looks like the file's own {figure.name}, "
        f"and is {quote(spare.cells[at])} where ours is {ours}"
    )
    remedy = f"check the settings against those that its author used; {remedies.REVIEW}"
    return withhold("own-result", spare.cell(at), message, remedy, spare.header, found.evidence)


def own_limit(found: Values, limit: Values, at: int) -> Question:
    spare = found.spare
    value, most = show(spare.cells[at]), show(limit.spare.cells[at])
    message = f"{_name(found)} is {value}, and {_name(limit)} is only {most}"
    return withhold("own-result", spare.cell(at), message, remedies.REVIEW, spare.header, found.evidence)


def own_date(found: Values, at: int) -> Question:
    spare = found.spare
    message = (
        f"{_name(found)} may be the date of the next inspection, "
        f"and {quote(spare.cells[at])} is earlier than ours"
    )
    remedy = f'if it is not, list it under Names in the site workbook, as meaning "ignore"; {remedies.REVIEW}'
    return withhold("own-result", spare.cell(at), message, remedy, spare.header, found.evidence)


def of_text(found: Values, kinds: tuple[str, ...], closed: Collection[int]) -> Question | None:
    """The first cell that reports damage, by itself or by saying yes to its header."""
    spare = found.spare
    headed = prose.alarm(spare.header, kinds)
    said = {
        text: prose.alarm(text, kinds) or (headed if headed and prose.affirms(text) else None)
        for text in found.texts
    }
    if not any(said.values()):
        return None
    cells = {spare.rows[at]: at for at, cell in enumerate(spare.cells) if said.get(cell) and at not in closed}
    if not cells:
        return None
    # A renewal is the least of it, so anything else is told first.
    first = min(cells.values(), key=lambda at: said[spare.cells[at]] == "renewal")
    text, kind = spare.cells[first], said[spare.cells[first]] or ""
    under = "" if prose.alarm(text, kinds) else f" under {quote(spare.header)}"
    more = f", as {'does' if len(cells) == 2 else 'do'} {wording.counted(len(cells) - 1, 'more row')}" * (
        len(cells) > 1
    )
    message = f"{quote(text)}{under} reports {prose.says(kind)}{more}"
    remedy = _RENEWAL if kind == "renewal" else f"have it inspected; {remedies.REVIEW}"
    evidence = "|".join(spare.cells[at] for at in cells.values())
    return withhold("reported-damage", spare.cell(first), message, remedy, spare.header, evidence)


def remark(found: Values, at: int) -> Question:
    spare = found.spare
    message = f"{quote(spare.cells[at])} stands in place of the latest reading, and was not understood"
    return withhold(
        "unread-remark", spare.cell(at), message, f"take the reading; or {remedies.REVIEW}", spare.header
    )
