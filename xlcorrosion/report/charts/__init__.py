"""Charts as SVG. Each study has a module here, named by its key, with `charts(findings)`."""

from importlib import import_module

from xlcorrosion.studies.base import Findings


def draw(key: str, findings: Findings) -> dict[str, str]:
    """A study's charts by name, each as a data URL. Matplotlib is loaded only now, as it is slow to load."""
    from xlcorrosion.report.charts import style

    with style.applied():
        figures = import_module(f"{__name__}.{key}").charts(findings)
        return {name: style.data_url(figure) for name, figure in figures.items()}
