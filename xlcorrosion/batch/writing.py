"""Writing a file so that a reader, a kill or a full disk never meets half of it."""

import os
import secrets
from pathlib import Path

PARTIAL_FILES = f".{'[0-9a-f]' * 12}.partial"


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, making its folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Not tempfile: its files are private to their owner, and reports are for colleagues to read.
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def why_not_written(path: Path, error: OSError) -> str:
    message = f"{path} could not be written: {error.strerror or error}."
    if isinstance(error, PermissionError):
        message += " If it is open in another program, close it and run again."
    return message
