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
    for ending, name in PLAN_FILES.items():
        if ending == "json" or ending in formats:
            yield name, partial(_render, ending, plan, look)


def _render(ending: str, plan: Plan, look: Look) -> bytes:
    """Loads no more than this format needs, since a run that finds nothing new draws no plan."""
    if ending == "json":
        from xlcorrosion.report.plan.json import plan_json

        return plan_json(plan)
    if ending == "xlsx":
        from xlcorrosion.report.plan.workbook import plan_xlsx

        return plan_xlsx(plan, look)
    from xlcorrosion.report.plan.pages import plan_html, plan_pdf

    return plan_html(plan, look) if ending == "html" else plan_pdf(plan, look)
