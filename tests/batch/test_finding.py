import os
from pathlib import Path

import pytest

from xlcorrosion.batch.finding import CannotStart, find_sources


@pytest.fixture
def site(tmp_path):
    kept = ["E-1.xlsx", "unit/E-2.CSV"]
    ignored = ["~$E-1.xlsx", ".E-3.csv", ".git/E-4.csv", "notes.txt", "xlcorrosion.toml"]
    for name in [*kept, *ignored, "reports/plan.xlsx", "reports/assets/E-1.xlsx"]:
        path = tmp_path / "site" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    return tmp_path / "site"


def names(site, *paths):
    return [source.name for source in find_sources(paths, site / "reports").sources]


def test_lock_files_hidden_files_and_reports_are_not_inputs(site):
    assert names(site, site) == ["E-1.xlsx", "unit/E-2.CSV"]
    assert find_sources([site], site / "reports").notes == [
        f"Passed over {site / 'reports'}, where reports are written.",
        "Passed over files of other kinds: 1 .txt.",
    ]


def test_a_named_file_is_taken_once_whatever_its_ending(site):
    given = ["notes.txt", "~$E-1.xlsx", "E-1.xlsx", "unit/../E-1.xlsx"]
    assert names(site, *(site / name for name in given)) == ["E-1.xlsx", "notes.txt"]


def test_an_input_among_the_reports_is_refused(site):
    with pytest.raises(CannotStart, match="Choose another --out"):
        names(site, site / "reports" / "assets")


def test_links_are_followed_once(site, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere" / "E-9.csv").touch()
    try:
        (site / "unit" / "up").symlink_to(site, target_is_directory=True)
        (site / "linked").symlink_to(tmp_path / "elsewhere", target_is_directory=True)
    except OSError:
        pytest.skip("this account may not make links")
    if not (site / "linked").is_symlink():
        pytest.skip("this system makes no links")
    assert names(site, site) == ["E-1.xlsx", "linked/E-9.csv", "unit/E-2.CSV"]


def test_a_folder_that_cannot_be_searched_is_a_problem(site, monkeypatch):
    def scandir(folder, real=os.scandir):
        if Path(folder).name == "unit":
            raise PermissionError(13, "Permission denied")
        return real(folder)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", scandir)
        found = find_sources([site], site / "reports")
    assert [source.name for source in found.sources] == ["E-1.xlsx"]
    assert found.problems == [f"{site / 'unit'}: the folder could not be searched: Permission denied."]
