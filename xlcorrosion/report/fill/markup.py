"""XML that is written back with the prefixes it came with.

ElementTree's own parser renames prefixes and drops unused declarations. `mc:Ignorable` lists prefixes by
name, so Excel calls such a file corrupt. Here a tag is just its text, and `xmlns:x` an ordinary attribute.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder, tostring
from xml.parsers import expat

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4})")


def parse(content: bytes) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.Parse(content, True)
    return builder.close()


def _refuse_doctype(*_: object) -> None:
    raise expat.ExpatError("a workbook's XML has no DOCTYPE")


def serialise(root: Element) -> bytes:
    return (_DECLARATION + tostring(root, encoding="unicode").replace("\r", "&#13;")).encode()


def local(element: Element) -> str:
    """The tag without its prefix."""
    return element.tag.rpartition(":")[2]


def children(parent: Element | None, *names: str) -> list[Element]:
    return [] if parent is None else [each for each in parent if local(each) in names]


def child(parent: Element | None, name: str) -> Element | None:
    return next(iter(children(parent, name)), None)


def descendants(root: Element, *names: str) -> Iterator[Element]:
    return (each for each in root.iter() if local(each) in names)


def remove(parent: Element, *names: str) -> bool:
    """Whether there was any such child to remove."""
    unwanted = children(parent, *names)
    if unwanted:
        parent[:] = [each for each in parent if local(each) not in names]
    return bool(unwanted)


def make(relative: Element, name: str, text: str | None = None, **attributes: str) -> Element:
    """A new element in the namespace of `relative`, not yet attached."""
    element = Element(relative.tag.removesuffix(local(relative)) + name, attributes)
    element.text = text
    return element


def is_set(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("1", "true")


def for_cell(text: str) -> str:
    r"""Text in SpreadsheetML's own escapes.

    >>> for_cell("a\x07 _x0041_")
    'a_x0007_ _x005F_x0041_'
    """
    return _FORBIDDEN.sub(lambda found: f"_x{ord(found[0]):04X}_", _LIKE_AN_ESCAPE.sub("_x005F_", text))


def for_drawing(text: str) -> str:
    """Text for a text box or a chart, which cannot hold control characters."""
    return _FORBIDDEN.sub(" ", text)
