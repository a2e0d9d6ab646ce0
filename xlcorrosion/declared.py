"""The worksheet functions' names, read from the text of their declarations.

Importing the declarations loads SciPy. The reader of workbooks needs only the names, and a formula only
its own topic.
"""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import MappingProxyType

_DECLARATION = re.compile(r"^@formula\(.*?^def (\w+)", re.MULTILINE | re.DOTALL)


@cache
def function_topics() -> Mapping[str, str]:
    """Each worksheet function's name, and the module of `xlcorrosion.formulas` that declares it.

    >>> function_topics()["GUMBEL_UCL"]
    'gumbel'
    """
    return MappingProxyType(
        {
            name.upper(): path.stem
            for path in sorted(Path(__file__).with_name("formulas").glob("[!.]*.py"))
            for name in _DECLARATION.findall(path.read_text(encoding="utf-8"))
        }
    )
