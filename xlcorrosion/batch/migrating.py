"""The state's first format, in which each line was a file and every file was one asset.

Each becomes a file that is yet to be read and an asset of its own. The run then joins and splits them as it
does after any change, and hands each verdict on to the assets that take its place.
"""

import contextlib
import json
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from xlcorrosion.assets.identity import Identity
from xlcorrosion.batch.records import Input, Part, Record
from xlcorrosion.batch.storing import from_json


def from_format_1(stored: dict[str, Any], out: Path) -> tuple[Input, Record]:
    file = replace(from_json(Input, stored), fingerprint=None)
    record = from_json(Record, {**stored, "key": f"format 1\n{file.path}", "files": [file.path]})
    stated = record.tag != PurePosixPath(file.path).stem or _report_has_tag(out / record.report("json"))
    part = Part(Identity(record.tag, record.site, stated), whole=True)
    return replace(file, parts=(part,)), replace(record, fingerprint=None)


def _report_has_tag(report: Path) -> bool:
    """The format did not say whether a tag was stated or was the file's name, but the JSON report did."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        return any(each["name"] == "Tag" for each in json.loads(report.read_bytes())["settings"])
    return False
