"""Engines that fail. Each is a stand-in that logs its tries, and what is expected is their number."""

import multiprocessing
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from xlcorrosion.report import pdf
from xlcorrosion.report.pdf import engines


@pytest.fixture
def tries(monkeypatch):
    """An engine fails on a page that holds its name."""
    log = []

    def load(name):
        def print_page(html):
            log.append(name)
            if name in html:
                raise RuntimeError("out of ink")
            return name.encode()

        return engines.Engine(name, print_page)

    monkeypatch.delenv(engines.VARIABLE, raising=False)
    monkeypatch.setattr(engines, "load", load)
    return log


def test_an_engine_that_fails_is_tried_once_and_the_next_takes_over(tries):
    with pdf.night() as night:
        assert {pdf.render_pdf(f"weasyprint {number}") for number in range(4)} == {b"plutoprint"}
        assert pdf.engine() == "plutoprint"
        assert night.notes([]) == ["WeasyPrint failed: out of ink. PlutoPrint printed in its place."]
    assert tries.count("weasyprint") == 1
    with pdf.night() as night:
        assert pdf.render_pdf("The next night") == b"weasyprint"
        assert night.notes([]) == []


def test_one_odd_page_does_not_put_out_an_engine_that_works_but_two_do(tries):
    pages = ["fine", "weasyprint 1", "weasyprint 1", "fine", "weasyprint 2", "fine"]
    with pdf.night():
        printers = [pdf.render_pdf(page)[:1] for page in pages]
    assert b"".join(printers) == b"wppwpp"
    assert tries.count("weasyprint") == 4


def test_a_night_without_pdf_says_how_many_are_lost_and_why(tries):
    lost = []
    with pdf.night("browser") as night:
        for number in range(3):
            with pytest.raises(pdf.PdfUnavailable) as raised:
                pdf.render_pdf(f"browser {number}")
            lost.append(str(raised.value))
        (note,) = night.notes(lost)
    assert note.startswith("3 reports have no PDF. The browser failed: out of ink. Leave out --pdf-engine")
    assert tries == ["browser"]
    assert engines.VARIABLE not in os.environ


def test_pages_are_printed_even_if_the_temporary_folder_is_emptied(tries):
    with pdf.night():
        shutil.rmtree(os.environ["XLCORROSION_PDF_FAILURES"])
        assert pdf.render_pdf("weasyprint") == b"plutoprint"


# As text, since a spawned process cannot import a test's module.
WORKER = """
import os, pathlib, time
from xlcorrosion.report import pdf

def first(html):
    with pathlib.Path(log).open("a") as file:
        file.write("x")
    time.sleep(0.3)
    os._exit(3)

second = lambda html: b"%PDF"
pdf.engines.load = lambda name: pdf.engines.Engine(name, first if name == "weasyprint" else second)
pdf.render_pdf(str(os.getpid()))
"""


def test_an_engine_that_ends_its_process_costs_one_worker_of_several(tmp_path, monkeypatch):
    def work(_):
        process = multiprocessing.get_context("spawn").Process(target=exec, args=(WORKER, {"log": log}))
        process.start()
        process.join()
        return process.exitcode

    log = tmp_path / "tries"
    monkeypatch.delenv(engines.VARIABLE, raising=False)
    with pdf.night() as night, ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(work, range(3))) == [0, 0, 3]
        assert (night.crashed(), night.crashed()) == (True, False)
        assert night.notes([]) == ["WeasyPrint crashed or ran out of time. PlutoPrint printed in its place."]
    assert log.read_text() == "x"
