"""The Excel add-in, generated from the function declarations on top of xlwings."""

from xlcorrosion.hosts.excel.installation import build, install, remove, status

__all__ = ["build", "install", "remove", "status"]
