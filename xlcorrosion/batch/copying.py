"""Every file keeps a JSON report under its own name: a copy of that of the most urgent asset it feeds."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from xlcorrosion.batch.feeding import Fed
from xlcorrosion.batch.records import Record, report_name
from xlcorrosion.batch.stamps import write_stamped
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tidying import without_copy
from xlcorrosion.batch.writing import why_not_written


def copy_reports(assets: Mapping[str, Fed], state: State, day: date) -> list[str]:
    """Returns what could not be written."""
    fed: dict[str, list[Record]] = defaultdict(list)
    for key, asset in assets.items():
        for each in asset.feeds:
            fed[each.file.path] += [] if each.part.dropped else [state.records[key]]
    own = {each.stem for each in state.records.values()}
    failures = []
    for key, file in state.inputs.items():
        if file.stem in own:
            state.inputs[key] = replace(file, copy=None) if file.copy else file
            continue
        record = min(fed[key], key=lambda each: (each.error or each.verdict(day)).urgency, default=None)
        if not record or "json" not in record.intact(state.out):
            state.inputs[key] = without_copy(file, state.out)
            continue
        source, target = record.report("json"), state.out / report_name(file.stem, "json")
        if not (
            file.copy and file.copy.sha256 == record.reports[source].sha256 and file.copy.matches(target)
        ):
            try:
                state.inputs[key] = replace(
                    file, copy=write_stamped(target, (state.out / source).read_bytes())
                )
            except OSError as error:
                failures.append(why_not_written(target, error))
    return failures
