"""The parts of an Open XML file, found as Excel finds them.

Programs differ in what they call a part, in its case and slashes, and in namespaces (Strict Open XML has its
own). So parts are found through their relationships, and elements and attributes by their bare names.
"""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse


class Link(NamedTuple):
    """`kind` ends the relationship's type, in lower case: worksheet, styles, comments."""

    id: str
    kind: str
    part: str


def bare(name: str) -> str:
    return name.rpartition("}")[2]


def _key(part: str) -> str:
    return posixpath.normpath("/" + unquote(part).replace("\\", "/").lstrip("/")).casefold()


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {_key(each.filename): each for each in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._parts

    def open(self, part: str) -> IO[bytes]:
        if part not in self:
            raise ValueError(f"it has no part {part}")
        return self._archive.open(self._parts[_key(part)])

    def elements(self, part: str) -> Iterator[Element]:
        """Each element as it ends, with bare names."""
        with self.open(part) as source:
            for _, element in iterparse(source):
                element.tag = bare(element.tag)
                if element.attrib:
                    element.attrib = {bare(name): value for name, value in element.items()}
                yield element

    def tree(self, part: str | None) -> Element:
        """A part's root, which is empty if there is no such part."""
        root = Element("")
        if part and part in self and self._parts[_key(part)].file_size:
            *_, root = self.elements(part)
        return root

    def links(self, part: str = "") -> list[Link]:
        """What a part points to, or with no part what the package does."""
        folder, name = posixpath.split(_key(part))
        return [
            Link(
                each.get("Id", ""),
                each.get("Type", "").rpartition("/")[2].lower(),
                posixpath.join(folder, each.get("Target", "").replace("\\", "/")),
            )
            for each in self.tree(f"{folder}/_rels/{name}.rels")
        ]

    def linked(self, part: str, kind: str) -> list[str]:
        return [link.part for link in self.links(part) if link.kind == kind and link.part in self]

    def find(self, part: str, kind: str, usual_name: str) -> str | None:
        """The part of this kind that `part` points to, or failing that the one with the usual name."""
        named = (each for each in self._parts if posixpath.basename(each) == usual_name)
        return next(iter(self.linked(part, kind)), None) or next(named, None)
