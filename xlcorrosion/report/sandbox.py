"""The sandbox in which Jinja templates run, with their filters."""

import base64
import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    FileSystemLoader,
    PrefixLoader,
    StrictUndefined,
    TemplateSyntaxError,
)
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from xlcorrosion import __version__
from xlcorrosion.model import wording
from xlcorrosion.model.verdict import Status
from xlcorrosion.report import record
from xlcorrosion.resources import TEMPLATES

STATUS_NAMES = {
    Status.ACT: ("Act", "Action is needed now"),
    Status.ERROR: ("Error", "The file could not be assessed"),
    Status.PLAN: ("Plan", "Due within a year"),
    Status.NO_VERDICT: ("No verdict", "More information is needed"),
    Status.OK: ("OK", "Not due within a year"),
}

_FILTERS = (
    *(wording.amount, wording.as_given, wording.counted, wording.day, wording.fixed, wording.level),
    *(wording.listed, wording.measure, wording.p_value, wording.percent, wording.significant),
    *(record.cell_name, record.read_as, record.settings_used, record.skipped_by_reason, record.where),
)
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|(?:mm|days|years|MPa|psi)\b)|(?<=[<>]) (?=\d)")


class BrokenTemplate(ValueError):
    """A company's own template cannot be used. The message names its file and line."""


class _Sandbox(SandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Findings hold NumPy arrays, which could otherwise write files."""
        return attr not in ("tofile", "dump", "ctypes") and super().is_safe_attribute(obj, attr, value)


def check_templates(folder: Path, names: Iterable[str]) -> None:
    """Raise BrokenTemplate for all the mistakes that show without an asset to report on."""
    mistakes = []
    environment_for.cache_clear()  # A file may have been added in front of a shipped one that is loaded.
    for name in names:
        try:
            if name.endswith((".html", ".css", ".js")):
                environment_for(folder).get_template(name)
        except TemplateSyntaxError as error:
            mistakes.append(f"{folder / name}, line {error.lineno}: {error.message}")
        except UnicodeDecodeError:
            mistakes.append(f"{folder / name}: save this file as UTF-8")
        except OSError as error:
            mistakes.append(f"{folder / name}: the file cannot be opened ({error.strerror})")
    if mistakes:
        raise BrokenTemplate("\n".join(mistakes))


def css_string(text: str) -> Markup:
    """Any text as a quoted CSS string, for the margins of a page.

    >>> print(css_string('E-1 "A"'))
    "E-1 \\000022A\\000022"
    """
    return Markup('"' + re.sub(r"[^A-Za-z0-9 .-]", lambda found: f"\\{ord(found[0]):06x}", text) + '"')


def unbroken(text: str) -> Markup:
    """Text in which no line ends between a number and its unit."""
    return escape(_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text))


def script_hash(script: str) -> Markup:
    """The words by which a content policy allows this script and no other."""
    return Markup(f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'")


@cache
def environment_for(folder: Path | None) -> SandboxedEnvironment:
    shipped = FileSystemLoader(TEMPLATES, encoding="utf-8")
    own: list[BaseLoader] = [FileSystemLoader(folder, encoding="utf-8-sig")] if folder else []
    environment = _Sandbox(
        loader=ChoiceLoader([*own, shipped, PrefixLoader({"shipped": shipped})]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        {function.__name__: function for function in (*_FILTERS, css_string, script_hash, unbroken)}
    )
    environment.globals.update(version=__version__, status_names=STATUS_NAMES)
    return environment
