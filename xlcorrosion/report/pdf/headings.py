"""Keeping a heading on the page of what follows it, for an engine that ignores `break-after: avoid`.

PlutoPrint knows only `break-inside`. So headings and a short block after them are wrapped as one piece.
Before a block that may span pages, the headings ask for room for its beginning.
"""

import re

_HEADING = r'<h[2-6][\s>].*?</h[2-6]>|<p class="caption">.*?</p>'
_HEADINGS = re.compile(rf"(?:(?:{_HEADING})\s*)+", re.DOTALL)
_OPENING = re.compile(r"<([a-z]+)\b[^>]*>")
_BEGINNING_ENDS = re.compile(r"</li>|</td>\s*</tr>|</figure>|</section>|</main>")
_WHOLE = re.compile(r'<figure|<[^>]*class="[^"]*\btogether\b')
_TAG = re.compile(r"<[^>]*>")
_SHORT = 700  # Letters, about eight lines.
# In rem. A line is taken to be half the page's width, as in a table.
_FIXED_ROOM, _LINE, _MOST_ROOM, _LETTERS_IN_LINE = 5.0, 1.45, 24.0, 55


def kept_with_next(html: str) -> str:
    parts, done = [], 0
    for headings in _HEADINGS.finditer(html, max(html.find("<body"), 0)):
        start, after = headings.span()
        if start < done:
            continue
        parts.append(html[done:start])
        if end := _end_of_short_block(html, after):
            parts.append(f'<div style="break-inside: avoid">{html[start:end]}</div>')
        else:
            room = _room_for_beginning(html, after)
            style = f"break-inside: avoid; padding-bottom: {room:g}rem; margin-bottom: -{room:g}rem"
            parts.append(f'<div style="{style}">{headings[0]}</div>')
        done = end or after
    return "".join([*parts, html[done:]])


def _end_of_short_block(html: str, start: int) -> int | None:
    """Where the element that opens here ends, if it is short or is never split anyway."""
    if not (opening := _OPENING.match(html, start)):
        return None
    depth = 0
    for tag in re.compile(rf"<(/?){opening[1]}\b[^>]*>").finditer(html, start):
        depth += -1 if tag[1] else 1
        if not depth:
            short = opening[1] == "p" and _letters(html[start : tag.end()]) <= _SHORT
            return tag.end() if short or _WHOLE.match(opening[0]) else None
    return None


def _room_for_beginning(html: str, start: int) -> float:
    """More than enough for a list's first item, or for a table's caption, header and first row."""
    end = _BEGINNING_ENDS.search(html, start)
    beginning = html[start : end.start() if end else start]
    if (inner := _HEADINGS.search(beginning)) and not _letters(beginning[: inner.start()]):
        own = _FIXED_ROOM + _LINE * (_letters(inner[0]) // _LETTERS_IN_LINE)
        return own + _room_for_beginning(html, start + inner.end())
    if "<img" in beginning:
        return _MOST_ROOM
    lines = _letters(beginning) // _LETTERS_IN_LINE + 2 * beginning.count("<thead")
    return min(_FIXED_ROOM + _LINE * lines, _MOST_ROOM)


def _letters(html: str) -> int:
    return len(" ".join(_TAG.sub(" ", html).split()))
