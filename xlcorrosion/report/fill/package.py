"""The zip of parts that a workbook is."""

import io
import posixpath
import zipfile
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.report.fill import markup

FILLED_ENDINGS = {".xlsx": ".xlsx", ".xltx": ".xlsx", ".xlsm": ".xlsm", ".xltm": ".xlsm"}
LARGEST_UNPACKED = 100_000_000

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_CONTENT_TYPES = "[Content_Types].xml"
_TEMPLATE_TYPES = {
    "spreadsheetml.template.main+xml": "spreadsheetml.sheet.main+xml",
    "template.macroEnabled.main+xml": "sheet.macroEnabled.main+xml",
}


class Package:
    """Parts are parsed on demand, and a part whose tree did not change keeps its bytes."""

    def __init__(self, name: str, content: bytes) -> None:
        if content.startswith(_COMPOUND_FILE):
            raise InputError.at(
                Place(name),
                "the form is password-protected, or is an .xls file under another name; "
                "save it as .xlsx without a password",
            )
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError.at(
                    Place(name),
                    f"the form unpacks to more than {LARGEST_UNPACKED // 10**6} MB; "
                    "remove unused sheets or shrink its pictures",
                )
            self._parts = {entry.filename: archive.read(entry) for entry in archive.infolist()}
        self._spelling = {part.lower(): part for part in self._parts}
        self._trees: dict[str, tuple[Element, bytes]] = {}

    def tree(self, part: str) -> Element:
        if part not in self._trees:
            root = markup.parse(self._parts[part])
            self._trees[part] = root, markup.serialise(root)
        return self._trees[part][0]

    def related(self, part: str, *kinds: str) -> dict[str, str]:
        """The parts of these kinds that `part` points at, by relationship id. The package itself is ''."""
        folder, name = posixpath.split(part)
        listing = self._spelling.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
        found = {}
        for link in self.tree(listing) if listing else ():
            if link.get("Type", "").rpartition("/")[2] in kinds and link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))[1:].lower()
                found[link.attrib["Id"]] = self._spelling.get(target) or self._spelling[unquote(target)]
        return found

    def trees(self, part: str, *kinds: str) -> list[Element]:
        return [self.tree(each) for each in self.related(part, *kinds).values()]

    def as_workbook(self) -> bytes:
        """The package with its edits, as an ordinary workbook even if it was a template."""
        for entry in self.tree(_CONTENT_TYPES):
            for template, ordinary in _TEMPLATE_TYPES.items():
                entry.set("ContentType", entry.attrib["ContentType"].replace(template, ordinary))
        edited = {
            part: after
            for part, (root, before) in self._trees.items()
            if (after := markup.serialise(root)) != before
        }
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for part, data in (self._parts | edited).items():
                archive.writestr(zipfile.ZipInfo(part), data, zipfile.ZIP_DEFLATED)
        return content.getvalue()
