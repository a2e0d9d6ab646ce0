"""An argument of a worksheet function, and the base of its kinds."""

from dataclasses import dataclass
from typing import Any, ClassVar


@dataclass(frozen=True)
class Kind:
    """How an argument's cells are read. `help` is what Excel's function wizard shows."""

    help: str
    label: ClassVar[str]


@dataclass(frozen=True)
class Argument:
    name: str
    kind: Kind
    optional: bool
    default: Any = None

    @property
    def help(self) -> str:
        return self.kind.help
