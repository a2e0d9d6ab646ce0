"""The account of a table's own columns that were not read."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from xlcorrosion.assets.ledger import asking, labels, numbers, prose, quoted, results
from xlcorrosion.assets.ledger.trial import Trials, is_latest
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.assets.ledger.words import harmless_header
from xlcorrosion.model.entry import Entry
from xlcorrosion.model.leftovers import IGNORED, PASSED_OVER, Spare
from xlcorrosion.model.questions import BadValue, Question
from xlcorrosion.model.schema import ASSET_SETTINGS, Kind
from xlcorrosion.model.table import Table
from xlcorrosion.reading.convert import Conventions, convert
from xlcorrosion.studies.base import Figure

_MOST_TRIED = 6
Outcome = Question | str | None  # a question, or the rule by which a column is harmless, or neither yet


class Account:
    def __init__(self, table: Table, trials: Trials) -> None:
        self.table, self.trials, self.stakes = table, trials, trials.stakes

    def entries(self) -> Iterator[Entry]:
        used = set(self.trials.section.findings.uses(self.table))
        for spare in self.table.spare:
            found = Values(spare)
            if spare.settled in (IGNORED, PASSED_OVER):
                yield Entry(spare.place, spare.header, spare.settled)
            elif spare.place in used:
                question = None if "comment" in self.stakes.explained else self._text(found, False)
                yield from [Entry(spare.place, spare.header, "", (question,))] if question else ()
            elif not (spare.settled or (spare.setting and len(found.distinct) == 1)):
                yield self._entry(found)
        for key, column in self.table.columns.items():
            if column.field.kind is Kind.TEXT and key not in (
                *self.table.layout.names,
                *self.stakes.explained,
            ):
                place = self.table.cell(key, 0)
                found = Values(Spare(place, column.header, list(column.values), column.rows))
                if question := self._text(found, key == "comment"):
                    yield Entry(place, column.header, "", (question,))

    def _entry(self, found: Values) -> Entry:
        spare = found.spare
        rule = "Empty" if not found.distinct else None if spare.setting else harmless_header(spare.header)
        if rule:
            return Entry(spare.place, spare.header, rule)
        outcomes: list[Outcome] = [self._text(found, True)]
        if self.trials.could_worsen:
            weighed = (check(found) for check in (self._setting, self._dates, self._numbers))
            outcomes.append(next(filter(None, weighed), None))
            if not isinstance(outcomes[-1], Question):
                outcomes.append(self._labels(found))
        else:
            outcomes.append("Nothing in it could make the verdict more urgent")
        questions = tuple(each for each in outcomes if isinstance(each, Question))
        rules = (each for each in outcomes if isinstance(each, str))
        return Entry(spare.place, spare.header, next(rules, "Labels or text that bear on nothing"), questions)

    @cached_property
    def _figures(self) -> Sequence[Figure]:
        return list(self.trials.section.findings.figures(self.table))

    @cached_property
    def _closed(self) -> set[int]:
        """The records on which the study was told of a repair or a renewal."""
        columns = (self.table.columns[key].values for key in self.stakes.closing if key in self.table)
        return {*self.trials.section.findings.closed(self.table)} | {
            at
            for each in columns
            for at, value in enumerate(each)
            if value and str(value).casefold() not in ("no", "n")
        }

    def _text(self, found: Values, remarks: bool) -> Question | None:
        if not (self.stakes.alarms and found.texts):
            return None
        if question := asking.of_text(found, self.stakes.alarms, self._closed):
            return question
        weighed = remarks and self.trials.could_worsen
        if weighed and (question := quoted.ask(found, self.table, self.trials, self._closed)):
            return question
        # In a language that we do not know, a remark in place of the last reading may be the worst news.
        if not (remarks and self.table.layout.keeps and self.table.layout.measured[0] in self.table):
            return None
        measured = self.table.numbers(self.table.layout.measured[0])
        if np.isfinite(measured).all() or np.isnan(measured).all():
            return None
        column, cells = self.table.columns[self.table.layout.measured[0]], found.spare.cells
        for at in np.flatnonzero(np.isnan(measured) & is_latest(self.table, measured)).tolist():
            text = cells[at]
            explained = at in column.said or at in column.unread or at in self._closed
            unusual = text in found.texts and " " in text and cells.count(text) == 1
            if unusual and not (explained or prose.explains_no_reading(text)):
                return asking.remark(found, at)
        return None

    def _setting(self, found: Values) -> Outcome:
        """A column that names a setting but varies, or whose cells are the options of one."""
        spare, layout = found.spare, self.trials.section.study.layout
        fields = [each for each in (*layout.settings, *ASSET_SETTINGS) if each.kind is not Kind.TEXT]
        for field in fields:
            values: list[object] = []
            if field.key == spare.setting:
                stated = Conventions(self.trials.inputs.settings.text("units")).seeing(found.distinct)
                for cell in found.distinct:
                    with suppress(BadValue):
                        values.append(convert(cell, field, found.unit, stated)[0])
            elif not spare.setting and len(found.distinct) <= _MOST_TRIED and field.key not in self.table:
                steady = found.numbers is None or (
                    not found.counts_up and numbers.is_steady(found.numbers, self.table)
                )
                values += numbers.choices(found, field) if steady else []
            ordered = sorted(set(values))  # type: ignore[type-var]
            for value in ordered if len(ordered) <= _MOST_TRIED else (ordered[0], ordered[-1]):
                if outcome := self.trials.with_setting(field, value, spare.place, bool(spare.setting)):  # type: ignore[arg-type]
                    return asking.setting(found, field, outcome)
            if spare.setting == field.key:
                return f"None of its values of {field.label} is more urgent"
        return None

    def _dates(self, found: Values) -> Outcome:
        table, days = self.table, found.dates
        if days is None:
            return None
        if (at := results.next_date(found, table, self.trials, True)) is not None:
            return asking.own_date(found, at)
        field, given = self.trials.field(table, "date"), self.trials.inputs.settings.date("inspection_date")
        if field and given and "date" not in table:
            outcome = self.trials.with_column(table, field, [each or given for each in days], None, False)
            if outcome:
                return asking.unread(found, field, outcome)
        return "Dates that set nothing earlier"

    def _numbers(self, found: Values) -> Outcome:
        table, trials = self.table, self.trials
        if found.numbers is None:
            return None
        if found.counts_up:
            return "Numbering"
        if known := results.recognise(found, self._figures):
            figure, at = known
            return (
                f"The file's own {figure.name}, no worse than ours"
                if at is None
                else asking.own_result(found, figure, at)
            )
        taken = numbers.candidates(found, table, trials, True)
        if any(numbers.is_derived(each, table, trials) for each in taken):
            return "Follows from the columns that were read"
        for each in taken:
            if outcome := numbers.try_beside(each, table, trials):
                return asking.unread(found, each.field, outcome)
        return asking.harmless_numbers(taken)

    def _labels(self, found: Values) -> Outcome:
        table = self.table
        for stake in self.stakes.labels:
            field = self.trials.field(table, stake.key)
            told = stake.key not in table and any(map(stake.tells, filter(None, set(found.labels))))
            if (
                field
                and told
                and (outcome := self.trials.with_column(table, field, found.labels, None, False))
            ):
                return asking.unread(found, field, outcome)
        if found.dates is None and found.whole and (apart := labels.try_groups(found, table, self.trials)):
            return asking.groups(found, self.stakes.parted_by, *apart)
        return None
