"""Small files for the reader's tests. What a test writes into one is what it expects back."""

from types import SimpleNamespace

from tests.support import write_workbook
from xlcorrosion.assets.loading import assets_of
from xlcorrosion.model.questions import Effect
from xlcorrosion.studies.catalogue import layouts


def read_book(path, name, layouts, settings):
    """A file as it is handed to the studies, with the reader's questions as their sentences."""
    asset = assets_of(path, name, settings)[0]
    questions = [*asset.questions, *(each for table in asset.tables for each in table.refusals)]
    return SimpleNamespace(
        **vars(asset) | {"notes": list(asset.notes)},
        problems=[each for each in dict.fromkeys(questions) if each.effect is Effect.REFUSE],
        warnings=[each.sentence(name) for each in questions if each.effect is not Effect.REFUSE],
    )


def read(path, **settings):
    return read_book(path, path.name, layouts(), settings)


def read_rows(folder, rows, **settings):
    return read(write_workbook(folder / "E-101.xlsx", {"Readings": rows}), **settings)


def read_text(folder, text, encoding="utf-8", **settings):
    path = folder / "E-101.csv"
    path.write_bytes(text.encode(encoding))
    return read(path, **settings)


def only_table(book):
    assert not book.problems
    (table,) = book.tables
    return table


def problems(book):
    return [str(problem) for problem in book.problems]
