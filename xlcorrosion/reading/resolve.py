"""Settings from every source to one value each, with where it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from xlcorrosion.model.questions import BadValue, Effect, Question, inform, parted, refuse, withhold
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
    """`levels` are lists of settings, of which a later one wins.

    `seen` is how the workbook's tables write numbers and dates, which its settings are taken to follow.
    """

    lexicon: Lexicon
    levels: Sequence[Sequence[Given]]
    stated: Conventions = field(default_factory=Conventions)
    seen: Conventions = field(default_factory=Conventions)
    questions: list[Question] = field(default_factory=list)

    def settings(self, key: str) -> Settings:
        """The settings of one study, or those of the asset."""
        named: dict[Field, dict[int, list[tuple[Given, Match]]]] = {}
        for level, givens in enumerate(self.levels):
            for given in givens:
                matches = self.lexicon.settings[key].matches(given.label)
                own = own_unit(given.cell)
                fitting = [each for each in matches if replace(each, unit=own or each.unit).unit_fits]
                for match in (fitting or matches)[:1]:
                    if given.place.row and match.field.key == "logo":
                        continue  # A workbook may come from anyone, so it never names a file to read.
                    named.setdefault(match.field, {}).setdefault(level, []).append((given, match))
        found = {}
        for wanted in self.lexicon.fields[key]:
            if wanted in named:
                setting = self._winner(named[wanted])
            elif wanted.default:
                setting = self.read(Given(wanted.label, wanted.default, DEFAULT), Match(wanted, None, 0))
            else:
                continue
            if setting:
                found[wanted.key] = setting
        return Settings(found)

    def read(self, given: Given, match: Match) -> Setting | None:
        """One setting's value, or None with the problem recorded."""
        conventions, in_workbook = self.stated, given.place.row is not None
        if not in_workbook:  # a point typed in a command or a TOML file is always a decimal point
            mark = self.stated.mark if "," in str(given.cell) else None
            conventions = Conventions(self.stated.system, mark, self.stated.order)
        conventions = conventions.seeing([given.cell])
        if in_workbook:
            conventions = conventions.otherwise(self.seen)
        try:
            value, unit = convert(given.cell, match.field, match.unit, conventions)
        except BadValue as error:
            label = match.field.label
            message, remedy = parted(str(error) if label in str(error) else f"{label}: {error}")
            # A cover sheet may use a lenient setting's name for something else.
            effect = Effect.INFORM if match.field.lenient and in_workbook else Effect.REFUSE
            self.questions.append(Question("unreadable-setting", effect, given.place, message, remedy, label))
            return None
        shown = show(value if match.field.kind is Kind.DATE else given.cell)
        if (symbol := unit or match.unit) and match.field.numeric and not own_unit(given.cell):
            shown = f"{shown} {symbol.symbol}"
        return Setting(match.field, value, unit, shown, given.place, given.label)

    def _winner(self, by_level: dict[int, list[tuple[Given, Match]]]) -> Setting | None:
        level = max(by_level)
        read = [setting for entry in by_level[level] if (setting := self.read(*entry))]
        if not read:
            return None
        first, label = read[0], read[0].field.label
        for other in read[1:]:
            if other.value != first.value:
                there = first.place.within_file or first.place
                both = f"{label} is {other.shown} here but {first.shown} at {there}"
                if first.field.lenient:
                    self.questions.append(
                        inform("setting-twice", other.place, f"{both}, so neither was used", subject=label)
                    )
                    return None
                if first.field.kind is not Kind.TEXT:
                    self.questions.append(
                        refuse("setting-twice", other.place, both, "keep one of them", label)
                    )
                elif first.field.key == "tag":
                    remedy = "give each row its asset in a Tag column"
                    self.questions.append(withhold("several-tags", other.place, both, remedy, label))
        written = [entries[0] for entries in by_level.values() if entries[0][0].place.row]
        if first.place.file == FOLDER_FILE and written:
            own = Resolver(self.lexicon, [], self.stated, self.seen).read(*written[-1])
            if own and own.value != first.value:
                message = (
                    f"{label} is {first.shown} by the folder's {FOLDER_FILE}, which overrides "
                    f"the workbook's own {own.shown}"
                )
                self.questions.append(inform("setting-overridden", own.place, message, subject=label))
        return first
