"""The plan's four files."""

from collections.abc import Callable, Collection, Iterator
from functools import partial

from xlcorrosion.report.look import Look
from xlcorrosion.report.plan.model import Plan

# By format, the slowest last.
PLAN_FILES = {"json": "plan.json", "html": "index.html", "xlsx": "plan.xlsx", "pdf": "plan.pdf"}


def render_plan(
    plan: Plan, look: Look, formats: Collection[str]
) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Each file's name and the call that makes it: plan.json always, and the others with their formats.

    A call may raise PdfUnavailable or BrokenTemplate, which need cost that file alone.
    """
    # Loaded here, since a run that finds nothing new draws no plan.
    from xlcorrosion.report.plan.pages import plan_html, plan_pdf
    from xlcorrosion.report.plan.tables import plan_json, plan_xlsx

    renderers = {"json": plan_json, "html": plan_html, "xlsx": plan_xlsx, "pdf": plan_pdf}
    for ending, name in PLAN_FILES.items():
        if ending == "json" or ending in formats:
            yield name, partial(renderers[ending], plan, look)
