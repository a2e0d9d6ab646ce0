"""Units of measurement and the ways that people write them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

DAYS_PER_YEAR = 365.25


@dataclass(frozen=True)
class Unit:
    """`size` is one of this unit in its dimension's base: mm, MPa, days, mm/year, per 10⁶ h or a fraction."""

    symbol: str
    dimension: str
    size: float
    system: str | None = None

    def per(self, other: "Unit") -> float:
        """The factor that turns a value in `other` into this unit.

        >>> MM.per(INCH)
        25.4
        """
        return other.size / self.size


_SPELLINGS: dict[str, Unit] = {}


def _key(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("’", "'").replace("”", '"')
    text = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?:^|[\s_])(?:per|por)[\s_]", "/", text)
    return re.sub(r"[\s._^,]", "", text)


def _unit(symbol: str, dimension: str, size: float, system: str | None, spellings: str = "") -> Unit:
    unit = Unit(symbol, dimension, size, system)
    _SPELLINGS.update({_key(spelling): unit for spelling in [symbol, *spellings.split("|")] if spelling})
    return unit


MM = _unit("mm", "length", 1, "SI", "millimetre|millimetres|millimeter|millimeters|milimetro|milimetros")
_unit("µm", "length", 1e-3, "SI", "um|micron|microns")
_unit("cm", "length", 10, "SI")
METRE = _unit("m", "length", 1e3, "SI", "metre|metres|meter|meters|metro|metros")
_unit("km", "length", 1e6, "SI")
INCH = _unit(
    "in",
    "length",
    25.4,
    "US",
    'inch|inches|"|pol|polegada|polegadas|pulg|pulgada|pulgadas|zoll|pouce|pouces|pollici',
)
_unit("mil", "length", 0.0254, "US", "mils|thou")
FOOT = _unit("ft", "length", 304.8, "US", "foot|feet|'|pes")
_unit("mi", "length", 1_609_344, "US", "mile|miles")

MPA = _unit("MPa", "pressure", 1, "SI", "N/mm2")
_unit("kPa", "pressure", 1e-3, "SI")
_unit("bar", "pressure", 0.1, "SI", "barg")
_unit("kgf/cm²", "pressure", 0.0980665, "SI", "kg/cm2")
PSI = _unit("psi", "pressure", 0.006894757293168361, "US", "psig")
_unit("ksi", "pressure", 6.894757293168361, "US")

HOUR = _unit("h", "duration", 1 / 24, None, "hr|hrs|hour|hours|hora|horas")
_unit("kh", "duration", 1000 / 24, None, "kilohours|1000 h|thousand hours")
DAY = _unit("days", "duration", 1, None, "d|day|dia|dias")
_unit("weeks", "duration", 7, None, "week|semana|semanas")
_unit("months", "duration", DAYS_PER_YEAR / 12, None, "month|mes|meses")
YEAR = _unit("years", "duration", DAYS_PER_YEAR, None, "y|yr|yrs|year|ano|anos")

MM_PER_YEAR = _unit("mm/year", "corrosion rate", 1, "SI", "mm/y|mm/yr|mm/a|mm/ano|mmpy")
INCH_PER_YEAR = _unit("in/year", "corrosion rate", 25.4, "US", "in/y|in/yr|ipy|pol/ano")
_unit("mpy", "corrosion rate", 0.0254, "US", "mil/yr|mils/yr|mils/year")

PER_MILLION_HOURS = _unit(
    "per 10⁶ h", "failure rate", 1, None, "/1e6 h|/10^6 hours|/1e6 hours|/million hours|fpmh|/milhao de horas"
)
_unit("per h", "failure rate", 1e6, None, "/hour|1/h|/hr|/hora")
_unit("per year", "failure rate", 1e6 / (24 * DAYS_PER_YEAR), None, "/yr|1/year|1/yr|/ano")

_unit("cycles", "number of cycles", 1, None, "cycle|ciclos|revolutions|revs")
_unit("kilocycles", "number of cycles", 1e3, None, "kcycles|thousand cycles|1000 cycles")
_unit("megacycles", "number of cycles", 1e6, None, "million cycles|million revolutions|10^6 cycles")

FRACTION = _unit("fraction", "share", 1, None, "fracao")
PERCENT = _unit(
    "%",
    "share",
    0.01,
    None,
    "percent|per cent|pct|%wt|%t|% of wall|%wall|prozent|porcento|porcentagem|porcentaje|pourcent",
)


@lru_cache(maxsize=4096)
def find_unit(text: str) -> Unit | None:
    """The unit that `text` spells, if any.

    >>> find_unit("PSI").symbol, find_unit("in.").symbol, find_unit("mm per year").symbol, find_unit("OD")
    ('psi', 'in', 'mm/year', None)
    """
    return _SPELLINGS.get(_key(text))
