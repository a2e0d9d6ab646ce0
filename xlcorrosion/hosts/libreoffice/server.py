"""Answers one LibreOffice's calls, and ends when its pipe closes, however LibreOffice ends."""

import os
import secrets
import socket
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

from xlcorrosion.hosts.libreoffice import calls, wire

_SECONDS_TO_CONNECT = 60


def serve(connection: socket.socket) -> None:
    with connection, connection.makefile("rb") as requests, suppress(EOFError, ConnectionError):
        while True:
            connection.sendall(wire.pack(calls.answer(*wire.read(requests))))


def main(note: Path) -> None:
    """Write the name of a new pipe in `note` and return, leaving a child to serve it."""
    if sys.platform == "win32":
        raise SystemExit("The LibreOffice functions do not run on Windows.")
    os.umask(0o077)  # Other users cannot open the pipe.
    name = f"xlcorrosion_{secrets.token_hex(16)}"
    # Where LibreOffice looks for a pipe of this name, whatever TMPDIR says.
    folder = "/tmp" if os.access("/tmp", os.W_OK) else "/var/tmp"
    path = Path(folder, f"OSL_PIPE_{os.getuid()}_{name}")
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen(1)
        note.write_text(f"{name}\n", encoding="ascii")
        if os.fork():
            os._exit(0)
        listener.settimeout(_SECONDS_TO_CONNECT)
        try:
            connection, _ = listener.accept()
        finally:
            path.unlink()
    serve(connection)


if __name__ == "__main__":
    main(Path(unquote(urlsplit(sys.argv[1]).path)))
