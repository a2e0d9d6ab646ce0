"""Charts as SVG. Each study has a module `charts`, with `charts(findings)`."""

from importlib import import_module

from xlcorrosion.model.memory import collected_afterwards


def draw(key: str, findings: object) -> dict[str, str]:
    """A study's charts by name, each as a data URL. Matplotlib is loaded only now, as it is slow to load."""
    from xlcorrosion.charts import style

    module = import_module(f"xlcorrosion.studies.{key}.charts")
    with collected_afterwards(), style.applied():
        # No name holds the figures, so that they are garbage by the time it is collected.
        return {name: style.data_url(figure) for name, figure in module.charts(findings).items()}
