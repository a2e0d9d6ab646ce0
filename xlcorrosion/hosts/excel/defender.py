"""Microsoft Defender's attack surface reduction rules that stop the add-in. They act inside Office only."""

import itertools
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import import_module

from xlcorrosion.hosts.base import Finding

_SUBJECT = "Microsoft Defender"
_CHILDREN = "Block all Office applications from creating child processes"
_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": _CHILDREN,
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_STOPPING = ("1", "6")  # Block, and Warn, which blocks until the user overrides it.
_KEYS = (
    r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager",
    r"SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
)


def status() -> Finding:
    if sys.platform != "win32":
        return Finding(_SUBJECT, "not applicable", f'On Windows, its rule "{_CHILDREN}" stops the add-in.')
    return judge(_values())


def judge(values: Iterable[tuple[str, object]]) -> Finding:
    """From registry values. Group Policy writes one for each rule; Intune writes "ID=1|ID=2" in one."""
    settings = {
        setting.strip().lower()
        for name, value in values
        for setting in (f"{name}={value}", *str(value).split("|"))
    }
    found = [
        f'"{words}" ({rule})'
        for rule, words in _RULES.items()
        if any(f"{rule}={state}" in settings for state in _STOPPING)
    ]
    if not found:
        detail = f'No rule is seen to block. If only Excel fails, ask IT about "{_CHILDREN}".'
        return Finding(_SUBJECT, "ok", detail)
    return Finding(
        _SUBJECT,
        "warning",
        f"{' and '.join(found)} may stop Excel from starting Python. Reports outside Excel are not affected.",
        f"If formulas fail, ask IT for an exclusion for {sys.executable} and xlcorrosion.xlam.",
    )


def _values() -> Iterator[tuple[str, object]]:
    registry = import_module("winreg")
    for path in _KEYS:
        # A key that is absent or forbidden raises, and so does the end of its values.
        with suppress(OSError), registry.OpenKey(registry.HKEY_LOCAL_MACHINE, path) as key:
            for index in itertools.count():
                yield registry.EnumValue(key, index)[:2]
