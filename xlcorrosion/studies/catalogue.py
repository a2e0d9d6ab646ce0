"""The studies that there are: every package beside this module that has a `STUDY`."""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from xlcorrosion.model.schema import Layout
from xlcorrosion.model.stakes import Stakes
from xlcorrosion.studies.base import Study


@cache
def studies() -> dict[str, Study]:
    """By key, in the order of the alphabet."""
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.ispkg]
    modules = (import_module(f"{__package__}.{name}") for name in names)
    return {module.STUDY.key: module.STUDY for module in modules if hasattr(module, "STUDY")}


@cache
def layouts() -> tuple[Layout, ...]:
    return tuple(layout for study in studies().values() for layout in (study.layout, *study.companions))


def stakes(key: str) -> Stakes:
    found: Stakes = import_module(f"{__package__}.{key}.stakes").STAKES
    return found
