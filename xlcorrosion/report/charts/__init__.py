"""Charts as SVG. Each study has a module here, named by its key, with `charts(findings)`."""

from importlib import import_module

from xlcorrosion.report.memory import collected_afterwards
from xlcorrosion.studies.base import Findings


def draw(key: str, findings: Findings) -> dict[str, str]:
    """A study's charts by name, each as a data URL. Matplotlib is loaded only now, as it is slow to load."""
    from xlcorrosion.report.charts import style

    module = import_module(f"{__name__}.{key}")
    with collected_afterwards(), style.applied():
        # No name holds the figures, so that they are garbage by the time it is collected.
        return {name: style.data_url(figure) for name, figure in module.charts(findings).items()}
