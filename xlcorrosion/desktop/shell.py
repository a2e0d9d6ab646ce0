"""The few services of Windows that the package uses, all of them the user's own and needing no administrator.

pywin32 and winreg are imported where they are used, so that this module loads on any system.
"""

import os
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Literal

_ENVIRONMENT = "Environment"
_NEW_DIALOG_STYLE = 0x40


def known_folder(name: Literal["PROGRAMS", "SENDTO", "PERSONAL"]) -> Path:
    from win32com.shell import shell, shellcon

    return Path(shell.SHGetFolderPath(0, getattr(shellcon, f"CSIDL_{name}"), None, 0))


def choose_folder(prompt: str) -> Path | None:
    import pythoncom
    from win32com.shell import shell, shellcon

    pythoncom.CoInitialize()
    flags = shellcon.BIF_RETURNONLYFSDIRS | shellcon.BIF_EDITBOX | _NEW_DIALOG_STYLE
    chosen, _, _ = shell.SHBrowseForFolder(0, None, prompt, flags)
    return None if chosen is None else Path(shell.SHGetPathFromIDListW(chosen))


def confirm(question: str) -> bool:
    import win32api
    import win32con

    style = win32con.MB_YESNO | win32con.MB_ICONQUESTION | win32con.MB_SETFOREGROUND
    return bool(win32api.MessageBox(0, question, "xlcorrosion", style) == win32con.IDYES)


def make_shortcut(path: Path, program: Path, *arguments: str) -> None:
    import pythoncom
    from win32com.shell import shell

    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.SetPath(str(program))
    link.SetArguments(subprocess.list2cmdline(arguments))
    link.SetWorkingDirectory(str(Path.home()))
    path.parent.mkdir(parents=True, exist_ok=True)
    link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(path), 0)


def read_value(key: str, name: str) -> str:
    """Text under HKEY_CURRENT_USER, or none if it is not there."""
    registry = import_module("winreg")
    with suppress(FileNotFoundError), registry.OpenKey(registry.HKEY_CURRENT_USER, key) as opened:
        return str(registry.QueryValueEx(opened, name)[0])
    return ""


def write_values(key: str, values: Mapping[str, str | int], *, expanding: bool = False) -> None:
    registry = import_module("winreg")
    text = registry.REG_EXPAND_SZ if expanding else registry.REG_SZ
    with registry.CreateKey(registry.HKEY_CURRENT_USER, key) as opened:
        for name, value in values.items():
            registry.SetValueEx(
                opened, name, 0, text if isinstance(value, str) else registry.REG_DWORD, value
            )


def delete_key(key: str) -> None:
    registry = import_module("winreg")
    with suppress(FileNotFoundError):
        registry.DeleteKey(registry.HKEY_CURRENT_USER, key)


def edited_path(path: str, folder: str, *, wanted: bool) -> str:
    r"""A PATH with the folder at its end, or without it. The other entries stay as they were written.

    >>> print(edited_path(r"%A%\bin;c:\X\;D:\y", r"C:\x", wanted=True))
    %A%\bin;D:\y;C:\x
    """
    others = [each for each in path.split(";") if each.rstrip("\\").lower() != folder.lower()] if path else []
    return ";".join([*others, folder] if wanted else others)


def keep_on_path(folder: Path, *, wanted: bool) -> None:
    import pywintypes
    import win32con
    import win32gui

    path = read_value(_ENVIRONMENT, "Path")
    if (edited := edited_path(path, os.fspath(folder), wanted=wanted)) != path:
        write_values(_ENVIRONMENT, {"Path": edited}, expanding=True)
        # So that the next command prompt has it. A window that does not answer is no reason to fail.
        with suppress(pywintypes.error):
            win32gui.SendMessageTimeout(
                win32con.HWND_BROADCAST,
                win32con.WM_SETTINGCHANGE,
                0,
                _ENVIRONMENT,
                win32con.SMTO_ABORTIFHUNG,
                2000,
            )
