"""The ribbon's VBA, in the model of `vba_model`, with Python's answers given by each test."""

import pytest
from pyopenvba.apps.excel import ExcelApplication

from tests.hosts.vba_model import Excel

WAIT, DONE = "wait\n\nxlcorrosion is working...", "say\n\n"
COLLEAGUE = "C:\\Users\\O'Neil (2)\\XLSTART\\xlcorrosion.xlam"
QUOTED = "'" + COLLEAGUE.replace("'", "''") + "'"


@pytest.fixture
def excel():
    return Excel()


@pytest.fixture
def saved(tmp_path):
    other = ExcelApplication()
    other.add_workbook()
    other.save(tmp_path / "R&D 100%.xlsx")
    return str(tmp_path / "R&D 100%.xlsx")


def click(excel, button, *answers):
    excel.python.answers += answers
    excel.app.run(button, excel.python)


def tick(excel, answer):
    excel.python.answers.append(answer)
    excel.app.run(excel.python.timers.pop())


def test_a_report_is_made_in_the_background_and_shown_by_excel(excel, saved):
    excel.app.activate_workbook(excel.app.open_workbook(saved))
    click(excel, "XlcReport", WAIT)
    assert excel.python.presses == [("start", "report", saved, "", "")]
    assert excel("Application.StatusBar") == "xlcorrosion is working..."
    tick(excel, WAIT)
    click(excel, "XlcHelp")
    assert "still working" in str(excel.app.dialogs.pop())
    tick(excel, "show\nC:\\João #2.pdf\n")
    assert (excel.python.viewed, excel.python.timers, excel.app.dialogs) == (["C:\\João #2.pdf"], [], [])
    assert excel("Application.StatusBar") is False


@pytest.mark.parametrize("address", ["", "https://example.invalid/Shared/E-101.xlsx"])
def test_a_workbook_with_no_file_on_this_pc_is_reported_on_from_a_copy(excel, saved, address):
    if address:
        excel.app.activate_workbook(excel.app.open_workbook(saved))
    excel.python.address = address
    click(excel, "XlcReport", "C:\\Temp\\E-101.xlsx", WAIT)
    assert "temporary copy, without any settings file" in str(excel.app.dialogs)
    assert excel.python.copy == "C:\\Temp\\E-101.xlsx"
    assert excel.python.presses[-1] == ("start", "report", excel.python.copy, "", "")


def test_a_message_keeps_its_lines(excel):
    click(excel, "XlcHelp", "say\n\nNo table.\nSee B2.")
    assert "See B2." in str(excel.app.dialogs)


def test_a_viewer_that_does_not_open_is_explained(excel):
    excel.python.fault = "viewer"
    click(excel, "XlcHelp", "show\nC:\\help.html\n")
    assert "help.html was written" in str(excel.app.dialogs)


def test_new_template_can_be_cancelled(excel):
    click(excel, "XlcNewTemplate")
    assert excel.python.presses == []


def test_a_new_template_is_opened_and_can_go_to_sharepoint(excel, saved):
    excel.python.chosen = "https://example.invalid/Shared/E-101.xlsx"
    click(excel, "XlcNewTemplate", saved, f"open\n{saved}\n")
    assert excel.python.presses == [
        ("scratch", "E-101.xlsx", "", "", ""),
        ("start", "new", saved, "tubes", ""),
    ]
    assert (excel("ActiveWorkbook.FullName"), excel.python.saved_as) == (saved, excel.python.chosen)


def test_the_field_sheet_needs_a_folder_a_date_and_a_file(excel):
    for name, value in (("folder", "C:\\Site"), ("typed", " 2027-06-30 "), ("chosen", "C:\\Field.xlsx")):
        click(excel, "XlcSurvey")
        assert excel.python.presses == []
        setattr(excel.python, name, value)
    click(excel, "XlcSurvey", DONE)
    assert excel.python.presses == [("start", "survey", "C:\\Field.xlsx", "2027-06-30", "C:\\Site")]


def test_a_button_says_when_python_stops_and_works_again_afterwards(excel):
    click(excel, "XlcHelp", WAIT)
    excel.python.fault = "start"
    tick(excel, WAIT)
    assert "xlcorrosion doctor" in str(excel.app.dialogs[0])
    assert "Python exited" in str(excel.app.dialogs[0])
    click(excel, "XlcHelp")
    assert "still working" not in str(excel.app.dialogs)


def test_only_links_to_another_copy_of_the_addin_are_repointed(excel):
    others = ["C:\\Data\\not xlcorrosion.xlam", "C:\\xlcorrosion.xlam\\walls.xlsx"]
    excel.python.links = [COLLEAGUE, *others, "https://example.invalid/XLCORROSION.XLAM"]
    excel.python.fault = "protected"
    excel("XlcRepoint(ActiveWorkbook)")
    assert (excel.python.links[0], excel.app.dialogs) == (COLLEAGUE, [])
    excel.python.fault = None
    excel("XlcRepoint(ActiveWorkbook)")
    ours = excel("ThisWorkbook.FullName")
    assert excel.python.links == [ours, *others, ours]


@pytest.mark.parametrize(
    ("stored", "entered"),
    [
        ("=GUMBEL_UCL(A1:A5,0.8)", "=GUMBEL_UCL(A1:A5,0.8)"),
        (f"=2*{QUOTED}!GUMBEL_UCL('E (1)'!A1:A5,0.8)", "=2*GUMBEL_UCL('E (1)'!A1:A5,0.8)"),
        (
            "=MAX(xlcorrosion.xlam!XLC_VERSION(),_xludf.gumbel_pof(A:A,1))",
            "=MAX(XLC_VERSION(),GUMBEL_POF(A:A,1))",
        ),
        ("=@'C:\\a\\[xlcorrosion.xlam]'!XLC_WHY()", "=@XLC_WHY()"),
        ('=XLC_WHY()&" xlcorrosion.xlam!XLC_WHY()"""', '=XLC_WHY()&" xlcorrosion.xlam!XLC_WHY()"""'),
        ('="GUMBEL_UCL("&SUM(A1)', ""),
        ("=MY_GUMBEL_UCL(A1)+other.xlam!GUMBEL_UCL(A1)", ""),
    ],
)
def test_repair_strips_the_path_from_our_calls_and_touches_nothing_else(excel, stored, entered):
    assert excel.app.run("Bare", stored) == entered


def test_repair_enters_our_formulas_again_and_keeps_arrays_whole(excel):
    excel.put("A", [1.31, 1.12, 1.25, "=SUM(A1:A3)", "=_xludf.GUMBEL_POF(A1:A3,0.8)"])
    excel.app.add_module(
        'Sub Enter()\nRange("B1:B2").FormulaArray = "=XLC_VERSION()"\nEnd Sub', name="arrays"
    )
    excel.app.run("Enter")
    mode = excel("Application.Calculation")
    click(excel, "XlcRepair")
    assert "Formulas entered again: 2." in str(excel.app.dialogs)
    assert "refused" not in str(excel.app.dialogs)
    assert [excel.sheet.formula(cell) for cell in ("A4", "A5")] == ["=SUM(A1:A3)", "=GUMBEL_POF(A1:A3,0.8)"]
    assert (excel('Range("B2").CurrentArray.Address'), excel("Application.Calculation")) == (
        "$B$1:$B$2",
        mode,
    )
