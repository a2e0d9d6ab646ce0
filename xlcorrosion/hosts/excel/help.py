"""The page that the Help button opens, made from the declarations so that it needs no network."""

from html import escape
from itertools import groupby

from xlcorrosion import __version__
from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Formula

_HEAD = f"""\
<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>xlcorrosion help</title>
<style>
body {{ font: 15px/1.5 "Segoe UI", sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em }}
h2 {{ border-bottom: 1px solid #999; margin-top: 2em }}
h3 {{ font: bold 15px Consolas, monospace; margin: 1.6em 0 0 }}
p {{ margin: .4em 0 }}
th {{ font: 14px/1.6 Consolas, monospace; text-align: left; vertical-align: top; width: 11em }}
</style>
<h1>xlcorrosion {__version__}</h1>
<p>Type a formula such as <code>=GUMBEL_UCL(B2:B42, 0.8)</code>. Arguments in square brackets are optional.
Where decimals are written with a comma, separate arguments with a semicolon.</p>
<h2>Error values</h2>
<table>
<tr><th>#VALUE!<td>A cell could not be read. Type <code>=XLC_WHY()</code> in an empty area for the cause.
<tr><th>#NUM!<td>The inputs have no valid answer. <code>=XLC_WHY()</code> gives the cause.
<tr><th>#N/A<td>Python did not answer. Run <code>xlcorrosion doctor</code> at a command prompt.
<tr><th>#NAME?<td>The name is misspelt, or the formula was entered without this PC's add-in.
Click <b>Repair formulas</b>.
</table>
"""


def help_page() -> str:
    sections = (
        f"<h2>{escape(topic)}</h2>\n" + "".join(map(_entry, formulas))
        for topic, formulas in groupby(registry().values(), lambda formula: formula.topic)
    )
    return f"{_HEAD}{''.join(sections)}</html>\n"


def _entry(formula: Formula) -> str:
    paragraphs = "".join(f"<p>{escape(text)}</p>" for text in (formula.help, *formula.notes.split("\n\n")))
    rows = "".join(f"<tr><th>{each.name}<td>{escape(each.help)}" for each in formula.arguments)
    return f"<h3>{formula.syntax}</h3>{paragraphs}<table>{rows}</table>\n"
