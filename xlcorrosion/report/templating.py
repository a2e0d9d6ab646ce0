"""Filling a template, shipped or a company's own, and saying where one is broken."""

import base64
import traceback
from pathlib import Path

from jinja2 import (
    TemplateError,
    TemplateNotFound,
)

from xlcorrosion.report.look import Look, image_type
from xlcorrosion.report.sandbox import BrokenTemplate, environment_for
from xlcorrosion.resources import TEMPLATES

__all__ = ["BrokenTemplate", "render"]


def render(name: str, look: Look, **values: object) -> str:
    """A template's text. It sees the look's company, paper and logo (as a data: URL), and no path."""
    logo = look.logo and f"data:{image_type(look.logo)};base64,{base64.b64encode(look.logo).decode()}"
    try:
        template = environment_for(look.templates).get_template(name)
        return template.render(values, look={"company": look.company, "logo": logo, "paper": look.paper})
    except Exception as error:
        if look.templates and (broken := _blame(error, look.templates)):
            raise broken from error
        raise


def _blame(error: Exception, folder: Path) -> BrokenTemplate | None:
    """The last line of a company's own template that ran. Jinja puts those lines in the traceback."""
    frames = [
        (Path(frame.f_code.co_filename), line) for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    own = [each for each in frames if each[0].is_relative_to(folder) and each[0].suffix != ".py"]
    # A shipped template can fail for what an override left out, such as a macro.
    shipped = [
        each for each in frames if each[0].is_relative_to(TEMPLATES) and isinstance(error, TemplateError)
    ]
    if not own and not shipped:
        return None
    file, line = (own or shipped)[-1]
    if isinstance(error, RecursionError):
        cause = 'it includes or extends itself; to build on the original, put "shipped/" before its name'
    elif isinstance(error, TemplateNotFound):
        cause = f'there is no template "{error.name}"'
    else:
        cause = (isinstance(error, TemplateError) and error.message) or f"{type(error).__name__}: {error}"
    return BrokenTemplate(
        f"{file}, line {line}: {cause}" + ("" if own else f" (with the templates in {folder})")
    )
