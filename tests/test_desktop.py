"""The Windows package's own logic. scripts/check_windows.py runs it for real, under Wine."""

import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.desktop import installing, nights, reporting, shell
from xlcorrosion.hosts.base import PACKAGE_MARK, HostError


def folder(path, *names):
    path.mkdir()
    for name in names:
        (path / name).write_text(name, encoding="utf-8")
    return path


def contents(path):
    return sorted(each.relative_to(path).as_posix() for each in path.rglob("*") if each.is_file())


@pytest.fixture
def new(tmp_path):
    return folder(tmp_path / "unzipped", PACKAGE_MARK, "new.py")


@pytest.fixture
def home(tmp_path):
    return folder(tmp_path / "home", PACKAGE_MARK, "old.py")


def test_an_upgrade_leaves_nothing_of_the_old_version(tmp_path, new, home):
    folder(tmp_path / ".home.new", "interrupted.py")
    installing.replace_folder(new, home)
    assert contents(tmp_path) == [f"{each}/{name}" for each in ("home", "unzipped") for name in contents(new)]


@pytest.mark.parametrize("failing", ["copy", "home", ".home.new"])
def test_an_upgrade_that_fails_leaves_the_old_version_whole(tmp_path, new, home, monkeypatch, failing):
    before, rename = contents(tmp_path), Path.rename

    def refuse(*_, **__):
        raise PermissionError(13, "Access is denied")

    if failing == "copy":
        monkeypatch.setattr(shutil, "copyfile", refuse)
    monkeypatch.setattr(Path, "rename", lambda old, to: refuse() if old.name == failing else rename(old, to))
    with pytest.raises(HostError, match=r"Nothing was changed.*Access is denied"):
        installing.replace_folder(new, home)
    assert contents(tmp_path) == before


def test_a_folder_with_the_users_own_files_is_never_taken(tmp_path, new):
    own = folder(tmp_path / "Inspection", "E-101.xlsx")
    before = contents(tmp_path)
    for target in (own, new, new / "inside", tmp_path):
        with pytest.raises(HostError):
            installing.replace_folder(new, target)
    assert contents(tmp_path) == before


def test_only_the_package_uninstalls_its_python():
    with pytest.raises(HostError, match="addin remove"):
        installing.uninstall(ask=False)


@given(st.lists(st.text("ab%\\: ", min_size=1)).map(";".join))
def test_path_gains_the_folder_once_and_is_given_back_as_it_was(path):
    added = shell.edited_path(path, "C:\\x", wanted=True)
    assert added.split(";")[-1] == "C:\\x"
    assert shell.edited_path(added, "C:\\x", wanted=True) == added
    assert shell.edited_path(added, "C:\\x", wanted=False) == path


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    tasks = {}

    def schtasks(verb, _, name, *rest):
        if verb == "/Create":
            tasks[name] = ElementTree.parse(rest[1])
        else:
            del tasks[name]

    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(nights, "_schtasks", schtasks)
    return tasks


def test_one_task_reports_on_every_folder_whatever_fails(tmp_path, tasks, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "R&D João" / "python.exe"))
    sites = [tmp_path.resolve() / name for name in ("Труба", "100%PATH%")]
    for site in (*sites, sites[0]):
        nights.schedule(site)
    (task,) = tasks.values()
    assert task.findtext(".//{*}Command") == f'"{tmp_path / "R&D João" / "pythonw.exe"}"'
    runs = []
    monkeypatch.setattr(reporting, "run", lambda *command, log: runs.append(command) or 2 - len(runs))
    assert nights.run() == 1
    assert runs == [("report", site, "--out", site / "reports") for site in sites]
    nights.unschedule()
    assert (tasks, contents(tmp_path), nights.run(), len(runs)) == ({}, [], 0, 2)


def test_a_refused_task_is_not_listed_as_scheduled(tmp_path, tasks, monkeypatch):
    def refuse(*_):
        raise HostError("Access is denied")

    monkeypatch.setattr(nights, "_schtasks", refuse)
    with pytest.raises(HostError):
        nights.schedule(tmp_path)
    assert contents(tmp_path) == []
