"""The pipe at each row of a list: from the row, from the rows before it, or from the settings."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError, Question, inform
from xlcorrosion.model.settings import DEFAULT, Settings
from xlcorrosion.studies.pipeline.records.listing import Flags, Listing
from xlcorrosion.studies.pipeline.schema import LAYOUT

_SETTING = {"pipe_wall": "nominal_wall"}
# These are the operator's choice, so one given outside the file replaces the vendor's column.
_CHOSEN = ("maop", "design_factor", "corrosion_rate")
_SAME_GRADE = 0.02
# Stands for a value that cannot be known, so that the doubt is carried down in its place.
UNKNOWN = np.inf


def carry(values: Floats, distance: Floats) -> Floats:
    """Fill the blanks of a column that is given only where it changes.

    Out of distance order "the row above" means nothing, so a blank is filled only where the values given
    next upstream and next downstream agree, or the whole column has one value; otherwise it is UNKNOWN.

    >>> nan = np.nan
    >>> carry(np.array([nan, 6.0, nan, 9.0, nan]), np.arange(5.0)).tolist()
    [nan, 6.0, 6.0, 9.0, 9.0]
    >>> carry(np.array([9.0, nan, 6.0, nan, 6.0]), -np.arange(5.0)).tolist()
    [9.0, inf, 6.0, 6.0, 6.0]
    """
    blank = np.isnan(values)
    if blank.all() or not blank.any():
        return values
    # A defect's row may stand a little out of turn beside its weld, or within its cluster.
    placed = distance[~np.isnan(distance)]
    steps = np.diff(placed)
    if (np.maximum.accumulate(placed) - placed <= 1).all() and steps.sum() >= 0:
        return _downward(values)
    if np.nanmin(values) == np.nanmax(values):
        return np.full_like(values, np.nanmin(values))
    order = np.argsort(distance, kind="stable")
    before, after = _downward(values[order]), _downward(values[order][::-1])[::-1]
    filled = np.empty_like(values)
    filled[order] = np.where(before == after, before, UNKNOWN)
    return np.where(blank & np.isnan(distance), UNKNOWN, filled)


def _downward(values: Floats) -> Floats:
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]


@dataclass
class Properties:
    """`values` has a column for each key: NaN where nothing gives one, UNKNOWN where it is in doubt."""

    listing: Listing
    settings: Settings
    is_defect: Flags
    values: dict[str, Floats] = field(default_factory=dict)
    problems: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def read(self, system: pipe.System) -> None:
        for key in ("pipe_wall", "diameter", *_CHOSEN):
            self.values[key] = self._with_setting(key, self._by_row(key, self.listing.numbers(key)))
        self._strengths(system)

    def place(self, key: str, index: int) -> Place:
        """Where a row's value came from, as nearly as is known."""
        setting = self.settings.given.get(_SETTING.get(key, key))
        own = self.listing.column(key) and not (key in _CHOSEN and self._overridden(key))
        return setting.place if setting and not own else self.listing.place(index, key)

    def joints(self) -> list[str | None]:
        texts = self.listing.texts("joint")
        names = list(dict.fromkeys(filter(None, texts)))
        codes: dict[str | None, int] = {name: code for code, name in enumerate(names)}
        carried = self._carried(np.array([codes.get(text, np.nan) for text in texts], dtype=float))
        return [names[int(code)] if code < UNKNOWN else None for code in carried.tolist()]

    def _tell(self, code: str, key: str, message: str) -> None:
        self.questions.append(inform(code, None, message, subject=self.settings[key].field.label))

    def _carried(self, values: Floats) -> Floats:
        distance = self.listing.numbers("distance")
        carried = np.concatenate([carry(values[span], distance[span]) for _, span in self.listing.sections()])
        # Rows on a sheet that lacks the column take the pipe of the weld log, or of their neighbours.
        lacking = [span for _, span in self.listing.sections() if np.isnan(values[span]).all()]
        if lacking and (given := np.flatnonzero(~np.isnan(values + distance))).size:
            given = given[np.argsort(distance[given], kind="stable")]
            for span in lacking:
                at = np.searchsorted(distance[given], distance[span], side="right") - 1
                before, after = given[at.clip(min=0)], given[(at + 1).clip(max=len(given) - 1)]
                logged = (at >= 0) & ~self.is_defect[before]
                agreed = (values[before] == values[after]) & ~self.is_defect[span]
                carried[span] = np.where(logged | agreed, values[before], np.nan)
        return carried

    def _overridden(self, key: str) -> bool:
        setting = self.settings.given.get(key)
        return setting is not None and setting.place.row is None and setting.place != DEFAULT

    def _by_row(self, key: str, values: Floats) -> Floats:
        if not (column := self.listing.column(key)):
            return values
        if key in _CHOSEN and self._overridden(key):
            shown = self.settings[key].shown
            self._tell(
                "column-replaced",
                key,
                f'{column.field.label} is set to {shown}, in place of "{column.header}"',
            )
            return np.full_like(values, np.nan)
        self.problems[key] |= self.listing.problems(key)
        values[list(self.problems[key])] = UNKNOWN
        blank = np.isnan(values)
        # Beside a setting, values on a few defects alone are exceptions to it, and not changes of pipe.
        set_too = _SETTING.get(key, key) in self.settings
        if key == "corrosion_rate" or (set_too and blank[0] and self.is_defect[~blank].all()):
            return values
        values = self._carried(values)
        if count := int((blank & np.isfinite(values) & self.is_defect).sum()):
            self.notes.append(f"{column.field.label} was carried down to {wording.counted(count, 'defect')}.")
        return values

    def _with_setting(self, key: str, values: Floats) -> Floats:
        setting = self.settings.given.get(_SETTING.get(key, key))
        if setting is None:
            return values
        value, own = float(str(setting.value)), values[self.is_defect]
        if own.size and setting.place != DEFAULT and not (np.isnan(own) | np.isclose(own, value, 0.01)).any():
            label = setting.field.label
            message = f"{label}, {setting.shown}, was not used: every defect's row gives another"
            self._tell("setting-unused", setting.field.key, message)
        return np.where(np.isnan(values), value, values)

    def _strengths(self, system: pipe.System) -> None:
        """A row's own comes before a setting, and a figure before a grade."""
        names = self.listing.texts("grade")
        grades: dict[str | None, tuple[float, float]] = {None: (np.nan, np.nan)}
        refused = {}
        for name in filter(None, set(names)):
            try:
                found = pipe.grade(name, system)
                grades[name] = found.smys, found.smts
            except Refusal as refusal:
                grades[name], refused[name] = (UNKNOWN, UNKNOWN), refusal.message
        if refused:
            self.problems["grade"] = {at: refused[name] for at, name in enumerate(names) if name in refused}
        graded = np.array([grades[name] for name in names])
        graded_yield = self._by_row("grade", graded[:, 0].copy())
        graded_tensile = np.where(np.isnan(graded_yield), np.nan, self._carried(graded[:, 1].copy()))
        smys = self._by_row("smys", self.listing.numbers("smys"))
        smts = self._by_row("smts", self.listing.numbers("smts"))
        smys = self._with_setting("smys", np.where(np.isnan(smys), graded_yield, smys))
        smts = self._with_setting("smts", _if_same_grade(smts, smys, graded_yield, graded_tensile))
        if stated := self.settings.text("grade"):
            try:
                line = pipe.grade(stated, system)
            except Refusal as refusal:
                raise InputError.at(
                    self.settings["grade"].place, f"Grade: {refusal.message}", code="impossible-setting"
                ) from None
            smys = np.where(np.isnan(smys), line.smys, smys)
            smts = _if_same_grade(smts, smys, line.smys, line.smts)
            if other := int((abs(smys[self.is_defect] / line.smys - 1) > _SAME_GRADE).sum()):
                message = (
                    f"Grade {stated} was not used for {wording.counted(other, 'defect')} with another SMYS"
                )
                self._tell("setting-unused", "grade", message)
        self.values |= {"smys": smys, "smts": smts}

    def why_not(self, key: str, index: int) -> tuple[str, str]:
        """The column to point at, and the reason, for a row that has no usable value."""
        for source in (key, "grade") if key in ("smys", "smts") else (key,):
            if index in self.problems[source]:
                return source, f"{LAYOUT.column(source).label}: {self.problems[source][index]}"
        label = LAYOUT.column(key).label
        if np.isnan(self.values[key][index]):
            return key, f"{label} is not given on this row, above it or as a setting"
        return key, (
            f"{label} is blank and cannot be carried down, as the last one given is unreadable "
            "or the list is not in order of distance"
        )


def _if_same_grade(smts: Floats, smys: Floats, its_smys: Floats | float, its_smts: Floats | float) -> Floats:
    """A grade's tensile strength serves only pipe that has that grade's yield strength."""
    return np.where(np.isnan(smts) & np.isclose(smys, its_smys, _SAME_GRADE), its_smts, smts)
