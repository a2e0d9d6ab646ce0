"""What a company may change about its reports: templates, name, logo and paper."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal

from xlcorrosion.model.questions import InputError
from xlcorrosion.model.schema import LOOK_SETTINGS
from xlcorrosion.model.settings import Settings
from xlcorrosion.reading.lexicon import ASSET, Lexicon
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.resolve import Resolver
from xlcorrosion.reading.sidecars import COMMAND_LINE, FOLDER_FILE, read_outside
from xlcorrosion.resources import TEMPLATES

LARGEST_LOGO = 2_000_000  # In bytes. Every report holds a copy.


@dataclass(frozen=True)
class Look:
    """A file in `templates` replaces the shipped one of that name. `logo` is a PNG, JPEG or SVG image."""

    templates: Path | None = None
    company: str | None = None
    logo: bytes | None = field(default=None, repr=False)
    paper: Literal["A4", "Letter"] = "A4"

    def digest(self) -> str:
        """Changes with anything here that could change a report, the shipped templates included."""
        own = _folder_digest(self.templates) if self.templates else None
        logo = hashlib.sha256(self.logo or b"").hexdigest()
        return hashlib.sha256(ascii((_shipped(), own, self.company, logo, self.paper)).encode()).hexdigest()

    def with_settings(self, settings: Settings) -> "Look":
        """With an asset's own company and paper. Its cells give way to the site's, as to a folder's."""
        look = self
        if "company" in settings and not (self.company and settings["company"].place.row):
            look = replace(look, company=settings.text("company"))
        if "paper" in settings and not (self.paper != "A4" and settings["paper"].place.row):
            look = replace(look, paper="Letter" if settings.text("paper") == "Letter" else "A4")
        return look


PLAIN = Look()


def site_look(roots: Sequence[Path], overrides: Mapping[str, object], templates: Path | None) -> Look:
    """From --set and the xlcorrosion.toml at the top of each folder. Raises ValueError, with the cause.

    Where two folders disagree on a setting, neither speaks for the whole site.
    """
    if templates is not None:
        from xlcorrosion.report.sandbox import check_templates  # Jinja is slow to load.

        if not templates.is_dir():
            raise ValueError(f"--templates: {templates} is not a folder.")
        templates = templates.resolve()
        check_templates(templates, _files(templates))
    folders = dict.fromkeys(root if root.is_dir() else root.parent for root in roots)
    stated = [_stated(folder / FOLDER_FILE, overrides) for folder in folders] or [_stated(None, overrides)]
    agreed = {
        key: value
        for each in stated
        for key, value in each.items()
        if all(other.get(key, value) == value for other in stated)
    }
    return Look(templates, **agreed)


def asset_look(site: Look, workbook: Path, overrides: Mapping[str, object]) -> Look:
    """The site's look under a workbook's own settings files. Raises ValueError, with the cause.

    The workbook is not opened, so this is cheap enough to decide whether its reports are current.
    """
    return replace(site, **_stated(workbook, overrides))


def image_type(content: bytes) -> str | None:
    """The media type of a whole PNG, JPEG or SVG file.

    >>> image_type(b"<svg></svg>"), image_type(b"GIF89a")
    ('image/svg+xml', None)
    """
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return "image/png" if b"IEND" in content else None
    if content.startswith(b"\xff\xd8\xff"):
        return "image/jpeg" if b"\xff\xd9" in content else None
    markup = content.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<")
    return "image/svg+xml" if markup and b"<svg" in content and b"</svg>" in content else None


def _stated(workbook: Path | None, overrides: Mapping[str, object]) -> dict[str, Any]:
    """The fields of a Look that the command line, and the settings files beside a workbook, give."""
    folder = workbook.parent if workbook else Path()
    levels = [[Given(label, str(value), COMMAND_LINE)] for label, value in overrides.items()]
    try:
        levels = read_outside(workbook, overrides).levels if workbook else levels
    except InputError as error:
        raise ValueError(f"In {folder}, {error}") from error
    resolver = Resolver(_lexicon(), [[], *([each for each in level if _is_ours(each)] for level in levels)])
    settings = resolver.settings(ASSET)
    for problem in resolver.questions:
        raise ValueError(str(problem) if problem.place == COMMAND_LINE else f"In {folder}, {problem}")
    stated: dict[str, Any] = {
        each.key: settings.text(each.key) for each in LOOK_SETTINGS if each.key in settings
    }
    if "logo" in stated:
        place = settings["logo"].place
        base, source = (Path(), str(place)) if place == COMMAND_LINE else (folder, str(folder / place.file))
        stated["logo"] = _logo(base / stated["logo"].replace("\\", "/"), source)
    return stated


def _logo(path: Path, source: str) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_LOGO + 1)
    except OSError as error:
        raise ValueError(f"{source}: the Logo {path} cannot be opened ({error.strerror}).") from error
    if len(content) > LARGEST_LOGO:
        raise ValueError(f"{source}: the Logo {path} is over {LARGEST_LOGO / 1e6:g} MB; save a smaller copy.")
    if image_type(content) is None:
        raise ValueError(f"{source}: the Logo {path} is not a whole PNG, JPEG or SVG image.")
    return content


def _is_ours(given: Given) -> bool:
    matches = _lexicon().names_setting(given.label)
    return given.cell is not None and any(match.field in LOOK_SETTINGS for match in matches)


@cache
def _lexicon() -> Lexicon:
    return Lexicon((), {})


@cache
def _shipped() -> str:
    return _folder_digest(TEMPLATES)


def _files(folder: Path) -> list[str]:
    """The names by which templates know the files of a folder, less the hidden ones."""
    names = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(name.as_posix() for name in names if not any(part.startswith(".") for part in name.parts))


def _folder_digest(folder: Path) -> str:
    digests = [(name, hashlib.sha256((folder / name).read_bytes()).hexdigest()) for name in _files(folder)]
    return hashlib.sha256(ascii(digests).encode()).hexdigest()
