"""The ribbon tab. Its callbacks are in ribbon.bas and repair.bas."""

from xml.sax.saxutils import quoteattr

from xlcorrosion.hosts.excel.vba import MODULE
from xlcorrosion.resources import WORKBOOKS


def ribbon_xml() -> str:
    """The tab, with a menu entry for each template that ships."""
    kinds = sorted(path.stem for path in (WORKBOOKS / "templates").glob("[!~.]*.xlsx"))
    labels = {kind: kind.replace("_", " ").capitalize() for kind in kinds} | {"gallery": "Function gallery"}
    entries = "\n".join(
        f'        <button id="xlcNew{number}" label={quoteattr(label)} tag={quoteattr(kind)}'
        f' onAction="{MODULE}.XlcNewTemplate"/>'
        for number, (kind, label) in enumerate(labels.items())
    )
    return f"""\
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon><tabs><tab id="xlcTab" label="xlcorrosion">
    <group id="xlcGroup" label="Inspection">
      <button id="xlcReport" label="Report on this workbook" size="large" imageMso="FilePrintPreview"
        supertip="Assess this workbook in the background and open its report." onAction="{MODULE}.XlcReport"/>
      <menu id="xlcNew" label="New template" size="large" imageMso="FileNew"
        supertip="Start a blank inspection workbook.">
{entries}
      </menu>
      <button id="xlcSurvey" label="Field sheet" size="large" imageMso="TableInsert"
        supertip="List the locations of a site that are due, for the inspector to fill in."
        onAction="{MODULE}.XlcSurvey"/>
      <button id="xlcRepair" label="Repair formulas" size="large" imageMso="CalculateNow"
        supertip="Enter this workbook's xlcorrosion formulas again, to cure #NAME?."
        onAction="{MODULE}.XlcRepair"/>
      <button id="xlcHelp" label="Help" size="large" imageMso="Help"
        supertip="List the functions and what each error value means." onAction="{MODULE}.XlcHelp"/>
    </group>
  </tab></tabs></ribbon>
</customUI>
"""
