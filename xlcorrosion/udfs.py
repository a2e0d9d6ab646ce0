"""Every worksheet function as an xlwings UDF, under its worksheet name.

They can be called from Python on any system, with numbers, lists and lists of rows:

>>> GUMBEL_POF(["Wall (mm)", 1.30, 1.10, "#N/A"], limit=0.8)
'#VALUE! readings: row 4 holds #N/A'
"""

from collections.abc import Callable
from importlib import import_module
from inspect import Parameter, Signature
from typing import Any

import xlwings

from xlcorrosion.declared import function_topics
from xlcorrosion.formulas.frame import CATEGORY, Formula
from xlcorrosion.formulas.frame.vba import vba_name


def _udf(formula: Formula) -> Callable[..., Any]:
    def call(*cells: Any, **named: Any) -> Any:
        return formula(*cells, **named)

    udf: Any = call
    udf.__name__ = udf.__qualname__ = formula.name
    udf.__doc__ = formula.help
    udf.__annotations__ = {}  # xlwings would take type hints for converters.
    udf.__signature__ = _signature(formula, vba_name)  # xlwings writes these names into its VBA.
    for argument in formula.arguments:
        # Raw values keep errors apart from blanks and rows apart from columns, and spare xlwings a pass
        # over each of a whole column's million cells.
        xlwings.arg(vba_name(argument.name), "raw", doc=argument.help)(udf)
    # Last, because `xlwings.arg` resets these options.
    xlwings.func(category=CATEGORY, volatile=formula.volatile)(udf)
    udf.__signature__ = _signature(formula, str)
    return call


def _signature(formula: Formula, spell: Callable[[str], str]) -> Signature:
    return Signature(
        [
            Parameter(
                spell(each.name),
                Parameter.POSITIONAL_OR_KEYWORD,
                default=each.default if each.optional else Parameter.empty,
            )
            for each in formula.arguments
        ]
    )


__all__ = list(function_topics())


def __getattr__(name: str) -> Callable[..., Any]:
    """A function's topic is loaded when it is first asked for, so the first formula waits for no other."""
    if (topic := function_topics().get(name)) is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    udf = globals()[name] = _udf(getattr(import_module(f"xlcorrosion.formulas.{topic}"), name.lower()))
    return udf


def __dir__() -> list[str]:
    """xlwings' Import Functions finds them by this."""
    return sorted({*globals(), *__all__})
