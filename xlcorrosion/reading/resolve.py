"""Settings from every source to one value each, with where it came from."""

from dataclasses import dataclass, field, replace

from xlcorrosion.model.problems import BadValue, Problem
from xlcorrosion.model.schema import Field, Kind
from xlcorrosion.model.settings import DEFAULT, Setting, Settings
from xlcorrosion.model.sheet import show
from xlcorrosion.reading.convert import Conventions, convert
from xlcorrosion.reading.lexicon import Lexicon
from xlcorrosion.reading.names import Match
from xlcorrosion.reading.numbers import own_unit
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.sidecars import FOLDER_FILE


@dataclass
class Resolver:
    """`levels` begins with the workbook's own settings, and a later level wins.

    `seen` is how the workbook's tables write numbers and dates, which its settings are taken to follow.
    """

    lexicon: Lexicon
    levels: list[list[Given]]
    stated: Conventions = field(default_factory=Conventions)
    seen: Conventions = field(default_factory=Conventions)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def settings(self, key: str) -> Settings:
        """The settings of one study, or those of the asset."""
        named: dict[Field, dict[int, list[tuple[Given, Match]]]] = {}
        for level, givens in enumerate(self.levels):
            for given in givens:
                matches = self.lexicon.settings[key].matches(given.label)
                own = own_unit(given.cell)
                fitting = [each for each in matches if replace(each, unit=own or each.unit).unit_fits]
                for match in (fitting or matches)[:1]:
                    if level == 0 and match.field.key == "logo":
                        continue  # A workbook may come from anyone, so it never names a file to read.
                    named.setdefault(match.field, {}).setdefault(level, []).append((given, match))
        found = {}
        for wanted in self.lexicon.fields[key]:
            if wanted in named:
                setting = self._winner(named[wanted])
            elif wanted.default:
                setting = self.read(
                    Given(wanted.label, wanted.default, DEFAULT), Match(wanted, None, 0), False
                )
            else:
                continue
            if setting:
                found[wanted.key] = setting
        return Settings(found)

    def read(self, given: Given, match: Match, in_workbook: bool) -> Setting | None:
        """One setting's value, or None with the problem recorded."""
        conventions = self.stated
        if not in_workbook:  # a point typed in a command or a TOML file is always a decimal point
            mark = self.stated.mark if "," in str(given.cell) else None
            conventions = Conventions(self.stated.system, mark, self.stated.order)
        conventions = conventions.seeing([given.cell])
        if in_workbook:
            conventions = conventions.otherwise(self.seen)
        try:
            value, unit = convert(given.cell, match.field, match.unit, conventions)
        except BadValue as error:
            message = str(error) if match.field.label in str(error) else f"{match.field.label}: {error}"
            self.problems.append(Problem(given.place, message))
            return None
        shown = show(value if match.field.kind is Kind.DATE else given.cell)
        if (symbol := unit or match.unit) and match.field.numeric and not own_unit(given.cell):
            shown = f"{shown} {symbol.symbol}"
        return Setting(match.field, value, unit, shown, given.place, given.label)

    def _winner(self, by_level: dict[int, list[tuple[Given, Match]]]) -> Setting | None:
        level = max(by_level)
        read = [setting for entry in by_level[level] if (setting := self.read(*entry, level == 0))]
        if not read:
            return None
        first, label = read[0], read[0].field.label
        for other in read[1:]:
            if other.value != first.value:
                there = first.place.within_file or first.place
                both = f"{label} is {other.shown} here but {first.shown} at {there}"
                if first.field.kind is not Kind.TEXT:
                    self.problems.append(Problem(other.place, f"{both}; keep one of them"))
                elif first.field.key == "tag":
                    self.warnings.append(f"{other.place}: {both}. One file is assessed as one asset.")
        if first.place.file == FOLDER_FILE and 0 in by_level:
            own = Resolver(self.lexicon, [], self.stated, self.seen).read(*by_level[0][0], True)
            if own and own.value != first.value:
                self.warnings.append(
                    f"{label} is {first.shown} by the folder's {FOLDER_FILE}, which overrides "
                    f"the workbook's own {own.shown} ({own.place.within_file})."
                )
        return first
