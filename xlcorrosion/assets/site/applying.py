"""What the site workbooks above one file say of it and of its assets."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from xlcorrosion.assets.identity import Identity, plain
from xlcorrosion.assets.site import names_file, site_files
from xlcorrosion.assets.site.reading import About, read_site
from xlcorrosion.model.schema import READER_SETTINGS, Field
from xlcorrosion.reading.lexicon import lexicon_of
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.sidecars import Name
from xlcorrosion.studies.catalogue import layouts

_Ranked = tuple[int, About]


class Said:
    """Each row is kept with the depth of its workbook. With no path, nothing is said."""

    def __init__(self, path: Path | None = None) -> None:
        """`path` is absolute. Raises InputError if one of the workbooks cannot be read."""
        self.names: list[Name] = []
        self.naming: list[About] = []  # rows that give this file a tag
        self._of_file: list[_Ranked] = []
        self._by_tag: dict[str, list[_Ranked]] = defaultdict(list)
        for depth, workbook in enumerate(site_files(path.parent) if path else ()):
            assert path
            book, below = read_site(workbook), path.relative_to(workbook.parent).as_posix()
            self.names += [name for name, file in book.names if not file or names_file(file, below)]
            for row in (*book.assets, *book.decisions):
                if not row.file or names_file(row.file, below):
                    (self._by_tag[plain(row.tag)] if row.tag else self._of_file).append((depth, row))
                    self.naming += [row] if row.file and row.tag else []

    def about(self, identity: Identity | None = None) -> list[About]:
        """The rows about the file, and about this asset of it."""
        return [row for _, row in self._rows(identity)]

    def givens(self, identity: Identity | None = None) -> list[Given]:
        """A nearer workbook wins. In one, a circuit's row beats its equipment's, and that a file's."""
        lexicon, own = lexicon_of(layouts()), plain(identity and identity.tag)
        ranked: dict[str, dict[tuple[int, bool, bool], list[Given]]] = defaultdict(lambda: defaultdict(list))
        for depth, row in self._rows(identity):
            whole = identity is not None and own.startswith(f"{plain(row.tag)}/")
            for given in row.givens:
                label = lexicon.names_setting(given.label)[0].field.label
                ranked[label][depth, bool(row.tag), not whole].append(given)
        return [given for levels in ranked.values() for given in levels[max(levels)]]

    def _rows(self, identity: Identity | None) -> Iterable[_Ranked]:
        yield from self._of_file
        if identity:
            for name in sorted(identity.names):
                yield from (each for each in self._by_tag.get(name, ()) if identity.is_at(each[1].site))


def steers_reader(setting: Field) -> bool:
    """Whether a setting says how a file is to be read, and so is of the file and not of one asset in it."""
    return setting in READER_SETTINGS or setting.key.endswith((" column", " unit"))
