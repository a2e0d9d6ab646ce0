"""The worksheet functions, each declared once in a topic module of this package.

Every module here is searched for declarations, so a new topic edits no other file. `frame` holds
what declarations are made of.
"""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from types import MappingProxyType

from xlcorrosion.formulas.frame import Formula


@cache
def registry() -> Mapping[str, Formula]:
    """Every worksheet function by its name: topics alphabetically, each in the order declared.

    >>> [argument.name for argument in registry()["GUMBEL_POF"].arguments]
    ['readings', 'limit', 'tail']
    """
    found: dict[str, Formula] = {}
    for module in pkgutil.iter_modules(__path__):
        for value in vars(import_module(f"{__name__}.{module.name}")).values():
            if isinstance(value, Formula) and found.setdefault(value.name, value) is not value:
                raise ValueError(f"{value.name} is declared twice")
    return MappingProxyType(found)
