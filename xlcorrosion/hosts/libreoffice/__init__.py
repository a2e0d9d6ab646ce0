"""The worksheet functions in LibreOffice Calc.

Calc resolves a bare name in an .xlsx file to a function in the user's Standard Basic library, and not
to an add-in. So each function is generated in Basic (`basic`), and sends its cells over a pipe (`wire`)
to one process of our Python (`server`). LibreOffice's own Python is not used: it fails to start when
a virtual environment comes first on PATH.
"""

from xlcorrosion.hosts.libreoffice.installation import build, install, remove, status

__all__ = ["build", "install", "remove", "status"]
