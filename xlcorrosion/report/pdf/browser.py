"""Finding Edge, Chrome or Chromium, and printing a page with it."""

import base64
import contextlib
import functools
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from xlcorrosion import fonts
from xlcorrosion.report.pdf import links

TIME_LIMIT_SECONDS = 120.0
# On Windows the program that we start may hand the work to another process and exit with success.
HANDOVER_SECONDS = 20.0

_COMMANDS = (
    "msedge",
    "microsoft-edge",
    "microsoft-edge-stable",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "chromium",
    "chromium-browser",
)
_WINDOWS_PROGRAMS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_MAC_PROGRAMS = ("Microsoft Edge", "Google Chrome", "Chromium")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-default-browser-check",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-extensions",
    "--password-store=basic",
    "--use-mock-keychain",
    # These two also stop the early connections that a content policy does not govern.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
)
_PREAMBLE = (
    '<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="'
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline' data:\">"
    "<style>html { print-color-adjust: exact; -webkit-print-color-adjust: exact }</style>"
)


class BrowserFailed(Exception):
    """The browser is not where it was said to be, or it gave no PDF."""


def find_browser() -> Path | None:
    """The browser that XLCORROSION_BROWSER names, or else the first one installed."""
    named = os.environ.get("XLCORROSION_BROWSER", "").strip().strip('"')
    if not named:
        return next((path for path in _candidates() if path.is_file()), None)
    path = Path(shutil.which(named) or named)
    if not path.is_file():
        raise BrowserFailed(f'XLCORROSION_BROWSER is "{named}", which is not a program.')
    return path.absolute()


def _candidates() -> Iterator[Path]:
    for program in _WINDOWS_PROGRAMS:
        for variable in ("PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432", "LOCALAPPDATA"):
            if folder := os.environ.get(variable):
                yield Path(folder, program)
    if sys.platform == "darwin":
        for name in _MAC_PROGRAMS:
            for applications in (Path("/Applications"), Path.home() / "Applications"):
                yield applications / f"{name}.app" / "Contents" / "MacOS" / name
    for command in _COMMANDS:
        # Windows also searches the working directory, which may hold other people's files.
        if (found := shutil.which(command)) and Path(found).is_absolute():
            yield Path(found)


def print_page(browser: Path, html: str) -> bytes:
    """The page as a PDF, printed in a scratch profile with no scripts, network or local files."""
    return links.keeping_relative(functools.partial(_print, browser), html)


def _print(browser: Path, html: str) -> bytes:
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        page, pdf, log = (Path(scratch, name) for name in ("report.html", "report.pdf", "browser.log"))
        page.write_text(_confined(html), encoding="utf-8-sig")
        command = [str(browser), *_FLAGS, f"--user-data-dir={Path(scratch, 'profile')}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium will not start as root otherwise.
        code = _run([*command, f"--print-to-pdf={pdf}", page.as_uri()], log)
        deadline = time.monotonic() + (HANDOVER_SECONDS if code == 0 and os.name == "nt" else 0)
        while (result := _finished(pdf)) is None and time.monotonic() < deadline:
            time.sleep(0.1)
        if result is not None:
            return result
        if code is None:
            raise BrowserFailed(f"{browser} wrote no PDF within {TIME_LIMIT_SECONDS:g} seconds.")
        said = log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        detail = f": {said[-1][:300]}" if said else ""
        raise BrowserFailed(f"{browser} wrote no PDF (exit code {code}{detail}).")


def _confined(html: str) -> str:
    """The page under a content policy, which comes first so that it governs everything.

    No policy stops <meta http-equiv="refresh"> from loading another page. Of two attributes with one
    name the first counts, so a meaningless http-equiv in front disarms it.
    """
    disarmed = re.sub(r"<meta(?=[\s/])", "<meta http-equiv=x ", html, flags=re.IGNORECASE)
    faces = "".join(
        f'@font-face {{ font-family: "{fonts.FAMILY}"; font-weight: {weight}; '
        f"src: url(data:font/ttf;base64,{base64.b64encode(file.read_bytes()).decode()}) }}"
        for weight, file in fonts.FILES.items()
    )
    return f"{_PREAMBLE}<style>{faces}</style>{disarmed}"


def _run(command: list[str], log: Path) -> int | None:
    """The exit code, or None when time ran out."""
    # Output goes to a file: a pipe stays open, and blocks us, for as long as any child process lives.
    with log.open("wb") as output:
        try:
            return subprocess.run(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, timeout=TIME_LIMIT_SECONDS
            ).returncode
        except subprocess.TimeoutExpired:
            return None
        except OSError as error:
            raise BrowserFailed(f"{command[0]} could not be started ({error.strerror}).") from error


def _finished(pdf: Path) -> bytes | None:
    with contextlib.suppress(OSError):
        content = pdf.read_bytes()
        if content.startswith(b"%PDF-") and content.rstrip().endswith(b"%%EOF"):
            return content
    return None
