"""Installing into a stand-in profile, and the parts of a call that need no LibreOffice."""

import io
import struct
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlcorrosion.formulas import registry
from xlcorrosion.hosts import libreoffice
from xlcorrosion.hosts.base import HostError
from xlcorrosion.hosts.libreoffice import calls, installation, profile, wire
from xlcorrosion.hosts.libreoffice.skipped import is_skipped

LIBRARY = """\
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library:library PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "library.dtd">
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
 <library:element library:name="Módulo1"/>
</library:library>"""
SET_UP = '<prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop>'


@pytest.fixture
def standard(tmp_path, monkeypatch):
    """The Standard library of a profile that has been used."""
    if not sys.platform.startswith("linux"):
        pytest.skip("the LibreOffice functions run on Linux only")
    monkeypatch.setenv(profile.PROFILE_VARIABLE, str(tmp_path))
    monkeypatch.setattr(profile, "soffice", lambda: str(tmp_path / "soffice"))
    folder = tmp_path / "user/basic/Standard"
    folder.mkdir(parents=True)
    (folder / "script.xlb").write_text(LIBRARY, encoding="utf-8")
    (folder / "Módulo1.xba").write_text("mine", encoding="utf-8")
    (tmp_path / "user/registrymodifications.xcu").write_text(SET_UP, encoding="utf-8")
    return folder


def test_install_twice_and_remove_leave_the_users_modules(standard, tmp_path):
    assert libreoffice.status().state == "missing"
    libreoffice.install()
    libreoffice.install()
    assert libreoffice.status().state == "ok"
    assert (standard / "script.xlb").read_text(encoding="utf-8").count("<library:element") == 2
    assert libreoffice.remove().startswith("Removed")
    assert sorted(path.name for path in standard.iterdir()) == ["Módulo1.xba", "script.xlb"]
    assert (standard / "Módulo1.xba").read_text(encoding="utf-8") == "mine"
    assert "Módulo1" in profile.Library(tmp_path)
    assert "XlcorrosionFunctions" not in profile.Library(tmp_path)
    assert "not installed" in libreoffice.remove()


@pytest.mark.parametrize("change", [libreoffice.install, libreoffice.remove])
def test_a_running_libreoffice_is_left_alone(standard, tmp_path, change):
    libreoffice.install()
    (tmp_path / ".lock").touch()
    with pytest.raises(HostError, match=r"LibreOffice is running.*delete .*\.lock"):
        change()
    assert libreoffice.status().state == "ok"


def test_a_damaged_library_is_not_overwritten(standard):
    (standard / "script.xlb").write_text("<library", encoding="utf-8")
    with pytest.raises(HostError, match=r"script\.xlb, cannot be read"):
        libreoffice.install()
    assert (standard / "script.xlb").read_text(encoding="utf-8") == "<library"


def test_status_finds_another_python_and_another_version(standard, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", "/gone away/bin/python")
        libreoffice.install()
    assert libreoffice.status().detail == "They calculate with another Python, /gone away/bin/python."
    module = standard / "XlcorrosionFunctions.xba"
    module.write_bytes(module.read_bytes().replace(b"GUMBEL_UCL", b"GUMBEL_OLD"))
    assert "another version" in libreoffice.status().detail
    assert "addin install --host libreoffice" in libreoffice.status().remedy


@pytest.mark.parametrize(
    ("owner", "name", "message"),
    [(profile, "soffice", "apt install"), (installation, "_on_linux", "Linux only")],
)
def test_where_it_cannot_run_install_says_why(standard, monkeypatch, owner, name, message):
    monkeypatch.setattr(owner, name, lambda: None)
    assert libreoffice.status().state == "not applicable"
    with pytest.raises(HostError, match=message):
        libreoffice.install()


def test_build_writes_a_function_for_each_declaration(tmp_path):
    (path,) = libreoffice.build(tmp_path / "new")
    text = path.read_text(encoding="utf-8")
    for name, formula in registry().items():
        assert f"Function {name}({''.join(f'Optional p_{each.name}, ' for each in formula.arguments)}" in text


@given(st.text() | st.floats(allow_nan=False) | st.just("é" * 40_000))
def test_a_cell_survives_the_pipe(cell):
    packed = wire.pack([[cell]])
    assert struct.unpack(">iii", packed[:12]) == (len(packed) - 4, 1, 1)
    assert wire.read(io.BytesIO(packed[12:])) == cell


def test_a_whole_sheet_is_refused_before_it_is_unpacked():
    sheet = [1_048_576.0, 16_384.0, 1.0, [1.0], []]
    ((cell,),) = calls.answer("GUMBEL_FIT", [sheet], None, None)
    assert struct.pack(">d", cell)[-2:] == (519).to_bytes(2)  # Calc's #VALUE!


@pytest.mark.parametrize(
    ("other", "skipped"),
    [("$'A; (B'.A1:A9", True), ("LEVEL", True), ("0.9", True), ('";"', True), ("{0;0}", True), ("0%", None),
     ("-A1", None), ("FALSE()", None), ("IF(A1;;1)", None)],
)  # fmt: skip
def test_only_what_could_arrive_as_zero_casts_doubt_on_a_skipped_argument(other, skipped):
    assert is_skipped("F", 1, 3, ["=F(1;;2)", f"=F(1;{other};2)", "=OFF(1;0;2)"]) is skipped
