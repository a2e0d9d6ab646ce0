"""The plan as a page for the screen, and as one to print."""

from xlcorrosion.report.look import Look
from xlcorrosion.report.pdf import engine, render_pdf
from xlcorrosion.report.plan.model import Plan
from xlcorrosion.report.plan.timeline import timeline
from xlcorrosion.report.templating import render

# A printed row costs about 10 ms, on every run. The other formats list everything.
MOST_PRINTED = 250
MOST_PRINTED_ABOVE = 25  # Of the troubled files, and of the changes.


def plan_html(plan: Plan, look: Look) -> bytes:
    return _page("plan/index.html", plan, look).encode("utf-8", "replace")


def plan_pdf(plan: Plan, look: Look) -> bytes:
    # A browser would fix a relative link to the scratch folder that it prints from.
    linked = not (engine() or "").startswith("browser")
    page = _page(
        "plan/print.html", plan, look, linked=linked, most=MOST_PRINTED, most_above=MOST_PRINTED_ABOVE
    )
    return render_pdf(page.encode("utf-8", "replace").decode())


def _page(name: str, plan: Plan, look: Look, **values: object) -> str:
    periods = timeline(plan)
    period_of = {entry.file: at for at, period in enumerate(periods) for entry in period.entries}
    return render(name, look, plan=plan, periods=periods, period_of=period_of, **values)
