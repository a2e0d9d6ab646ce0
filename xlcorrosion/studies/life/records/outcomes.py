"""Whether each unit failed or was suspended. Programs code this both ways round, so nothing is guessed."""

import re
from functools import cache

from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import shipped, squeeze
from xlcorrosion.studies.life.schema import OUTCOMES

NAME_THE_WORD = (
    "write Failed or Suspended, or under Names in the site workbook say which of them the word means"
)
_DIGIT = re.compile(r"([01])(?:[.,]0+)?")
_LEGEND = re.compile(r"\b([01])\s*(?:[=:-]|if\b|for\b)\s*([^\W\d]+)|([^\W\d]+)\s*[=:]\s*([01])\b")
_WHAT_YES_MEANS = {"failed": False, "censored": True}


@cache
def _senses() -> dict[str, str]:
    """Each known word's sense: failed, before, between, suspended, yes or no."""
    return {squeeze(word): sense for sense, words in shipped("life")["outcomes"].items() for word in words}


def sense(text: str | None) -> str | None:
    """What a cell says of a unit whatever its header: failed, before, between or suspended."""
    found = _senses().get(_word(text)) if text else None
    return None if found in ("yes", "no") else found


def read_outcomes(table: Table, refusals: list[Question]) -> list[str | None]:
    """What the table's status columns say of each row; None where they are silent or refused."""
    keys = [key for key in OUTCOMES if key in table]
    columns = [_column(table, key, refusals) for key in keys]
    outcomes: list[str | None] = []
    for index in range(len(table)):
        said = {column[index] for column in columns} - {None}
        if len(said) > 1:
            message = "this row is marked both failed and suspended"
            refusals.append(refuse("unclear-status", table.cell("", index), message, "correct one of them"))
        outcomes.append(None if len(said) != 1 else "suspended" if True in said else "failed")
    for key in keys:
        for index, each in enumerate(map(sense, table.texts(key))):
            if each in ("before", "between"):
                outcomes[index] = each
    return outcomes


def _column(table: Table, key: str, refusals: list[Question]) -> list[bool | None]:
    header, texts = table.columns[key].header, table.texts(key)
    words = [text and _word(text) for text in texts]
    meanings = _meanings(key, header, set(filter(None, words)))
    coded = False
    for index, (text, word) in enumerate(zip(texts, words, strict=True)):
        if word in meanings or index in table.columns[key].problems:
            continue
        if text is None:
            fault = f"{quote(header)} is blank", "write Failed or Suspended"
        elif word not in ("0", "1") and word not in _senses():
            fault = f"{quote(text)} is not a status", NAME_THE_WORD
        elif not coded:
            coded = True
            remedy = 'write Failed or Suspended, or head a column of 1 and 0 "Failed" or "Censored"'
            fault = f"{quote(text)} under {quote(header)} could mean either", remedy
        else:
            continue
        refusals.append(refuse("unclear-status", table.cell(key, index), *fault, subject=text or header))
    return [meanings.get(word) for word in words]


def _word(text: str) -> str:
    """A number keeps its sign and point, so that -1 is never taken for 1."""
    if digit := _DIGIT.fullmatch(text):
        return digit[1]
    return text if any(map(str.isdigit, text)) else squeeze(text)


def _meanings(key: str, header: str, present: set[str]) -> dict[str | None, bool]:
    """What each word means under this header: True for a suspension."""
    senses = {"failed": False, "before": False, "between": False, "suspended": True}
    yes = _WHAT_YES_MEANS.get(key)
    if yes is not None:
        senses |= {"yes": yes, "no": not yes}
    meanings: dict[str | None, bool] = {w: senses[each] for w, each in _senses().items() if each in senses}
    if yes is not None and not ("f" in present and present & {"s", "c"}):
        # F may be "false" and S "sim". Only the letters beside them can tell.
        del meanings["f"], meanings["s"]
        meanings |= {"f": not yes} if "t" in present or yes else {}
        meanings |= {"s": yes} if "n" in present or yes else {}
    # A header may carry its own key, as "Status (1 = failed)" does.
    ones = {
        meanings[word] == ((first or last) == "1")
        for first, after, before, last in _LEGEND.findall(header)
        if (word := squeeze(after or before)) in meanings
    }
    if yes is not None and not re.search(r"\d", re.sub(r"[01]\s*/\s*[01]", "", header)):
        ones.add(yes)
    if len(ones) == 1:
        one = ones.pop()
        meanings |= {"1": one, "0": not one}
    # Only the suspensions need be marked under Censored, as in the worksheet functions.
    if key == "censored" and all(meanings.get(word, True) for word in present):
        meanings[None] = False
    return meanings
