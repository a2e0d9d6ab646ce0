"""One scheduled task for this user, which reports on each folder in a list."""

import getpass
import os
import sys
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from xml.sax.saxutils import escape

from xlcorrosion.desktop import reporting
from xlcorrosion.hosts.base import HostError, run_briefly, write_whole

# An interactive token needs no password and no administrator, but the user must be logged on.
# StartWhenAvailable makes up for a night when the PC was off or nobody was.
_TASK = """\
<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>Updates xlcorrosion's reports and plans.</Description></RegistrationInfo>
  <Triggers>
    <CalendarTrigger>
      <StartBoundary>{today}T02:00:00</StartBoundary>
      <ScheduleByDay><DaysInterval>1</DaysInterval></ScheduleByDay>
    </CalendarTrigger>
  </Triggers>
  <Principals><Principal id="Author"><LogonType>InteractiveToken</LogonType></Principal></Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
    <ExecutionTimeLimit>PT20H</ExecutionTimeLimit>
  </Settings>
  <Actions Context="Author">
    <Exec><Command>"{python}"</Command><Arguments>-P -m xlcorrosion.desktop night --quiet</Arguments></Exec>
  </Actions>
</Task>
"""


def definition() -> str:
    python = escape(str(Path(sys.executable).with_name("pythonw.exe")))
    return _TASK.format(today=datetime.now().date(), python=python)


def schedule(site: Path) -> int:
    site = site.resolve()  # A mapped drive becomes its share, which a task can always reach.
    listed = list(dict.fromkeys([*_sites(), site]))
    task = _folder() / "task.xml"
    write_whole(task, definition().encode("utf-16"))
    try:
        _schtasks("/Create", "/TN", _name(), "/XML", str(task), "/F")
    finally:
        task.unlink()
    write_whole(_list(), "".join(f"{each}\n" for each in listed).encode("utf-8"))
    print("At 02:00 each night, or when you next log on, these plans are brought up to date:")
    print(*(f"  {reporting.reports_of(each) / 'index.html'}" for each in listed), sep="\n")
    print(f"The last night's log is {_log()}.")
    return 0


def unschedule() -> int:
    listed = _list().exists()
    with suppress(HostError):  # There may be no task. One that is left does nothing without its list.
        _schtasks("/Delete", "/TN", _name(), "/F")
    for file in (_list(), _log()):
        file.unlink(missing_ok=True)
    print("The nightly reports are stopped." if listed else "No nightly report was scheduled.")
    return 0


def run() -> int:
    """One folder's failure does not stop the next. Task Scheduler is given the worst exit code."""
    if not (sites := _sites()):
        return 0
    codes = []
    with _log().open("wb", buffering=0) as log:
        for site in sites:
            log.write(f"== {datetime.now():%Y-%m-%d %H:%M} {site}{os.linesep}".encode())
            codes.append(reporting.run("report", site, "--out", reporting.reports_of(site), log=log))
    return max(codes, key=abs)


def _folder() -> Path:
    return Path(os.environ["LOCALAPPDATA"], "xlcorrosion")


def _list() -> Path:
    return _folder() / "nightly folders.txt"


def _log() -> Path:
    return _folder() / "nightly.log"


def _sites() -> list[Path]:
    lines = _list().read_text(encoding="utf-8-sig").splitlines() if _list().exists() else []
    return [Path(line.strip()) for line in lines if line.strip()]


def _name() -> str:
    """Task names are shared by everyone on the PC."""
    return f"xlcorrosion nightly ({getpass.getuser()})"


def _schtasks(*arguments: str) -> None:
    code, printed = run_briefly(["schtasks", *arguments], 120)
    if code != 0:
        said = printed.decode("oem" if os.name == "nt" else "utf-8", "replace").strip()
        raise HostError(f"Task Scheduler refused. IT may have forbidden tasks on this PC. {said}")
