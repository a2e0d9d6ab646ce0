"""What Windows' command prompt does to arguments and to output."""

import io
import sys

import pytest

from xlcorrosion.cli import unquoted
from xlcorrosion.commands import console


class Nul(io.TextIOWrapper):
    """Windows' NUL has the PC's code page, and says that it is a terminal."""

    def isatty(self):
        return True


def test_nul_gets_no_progress_bar_and_takes_any_name(monkeypatch):
    monkeypatch.setattr(sys, "stdout", nul := Nul(io.BytesIO(), "cp1252"))
    with console.progress_bar(2) as advance:
        console.say("Труба é")
        advance()
    assert nul.buffer.getvalue().strip() == rb"\u0422\u0440\u0443\u0431\u0430 " + b"\xe9"


def test_a_log_that_cannot_be_written_stops_nothing(monkeypatch):
    class Full(io.StringIO):
        tries = 0

        def write(self, text):
            self.tries += 1
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(sys, "stdout", full := Full())
    console.say("a line")
    assert full.tries


def test_a_backslash_before_a_closing_quote_is_explained(capsys):
    with pytest.raises(SystemExit, match="2"):
        list(unquoted(["report", 'C:\\a b" --format json']))
    assert 'Leave that backslash out: "C:\\a b"' in capsys.readouterr().err


def test_at_the_end_of_the_line_it_is_undone_and_inches_are_left_alone():
    inches = ["--set", 'Required wall=0.25"', '--set=Diameter=12" NPS']
    assert list(unquoted([*inches, 'C:\\a b"'])) == [*inches, "C:\\a b\\"]
