"""Small files for the reader's tests. What a test writes into one is what it expects back."""

from tests.support import write_workbook
from xlcorrosion.reading.reader import read_book
from xlcorrosion.studies.catalogue import layouts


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
