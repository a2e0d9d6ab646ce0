"""The maintenance plan: a site's work and assets, most urgent first. Redrawn on every run, so kept cheap."""

from xlcorrosion.report.plan.files import PLAN_FILES, render_plan
from xlcorrosion.report.plan.model import Entry, Plan

__all__ = ["PLAN_FILES", "Entry", "Plan", "render_plan"]
