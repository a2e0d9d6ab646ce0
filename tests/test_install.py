"""The package as users get it: from a wheel, and from a git URL. Only files that git tracks take part."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


def run(*command, cwd, **variables):
    # Inside a git hook, GIT_DIR and its kin would point the scratch repository at the real one.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    result = subprocess.run(
        command,
        cwd=cwd,
        env=inherited | {"PYTHONUTF8": "1"} | variables,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in files}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs git and a git checkout")
    folder = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    run("git", *identity, "commit", "-m", "Snapshot", cwd=folder)
    return folder


@pytest.fixture(scope="module", params=["wheel", "git"])
def target(request, repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "wheel":
        # This makes the sdist and then the wheel from it, so the sdist must be complete too.
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, repository, cwd=folder)
        (source,) = folder.glob("*.whl")
    else:
        source = f"git+{repository.as_uri()}"
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-compile")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", folder / "site", source, cwd=folder)
    return folder / "site"


def test_the_installed_copy_is_complete_and_is_the_one_used(target, repository, tmp_path):
    program = "from xlcorrosion import resources as r; print(r.__file__, r.TEMPLATES, r.WORKBOOKS, sep='\\n')"
    found = run(sys.executable, "-c", program, cwd=tmp_path, PYTHONPATH=str(target)).splitlines()
    package = target.resolve() / "xlcorrosion"
    assert [Path(line) for line in found] == [
        package / name for name in ("resources.py", "templates", "workbooks")
    ]
    expected = files_in(repository / "xlcorrosion")
    for name in ("templates", "workbooks"):
        expected |= {name / path for path in files_in(repository / name)}
    assert files_in(package) == expected
    assert {path.name for path in target.iterdir() if path.suffix != ".dist-info"} == {"bin", "xlcorrosion"}


def test_the_installed_command_reports_on_the_examples(target, tmp_path):
    command = shutil.which("xlcorrosion", path=target / "bin")
    run(command, "new", "examples", "my site", cwd=tmp_path, PYTHONPATH=str(target))
    run(command, "report", "my site", "--format", "html,json", cwd=tmp_path, PYTHONPATH=str(target))
    results = list((tmp_path / "reports" / "assets").rglob("*.json"))
    assert len(results) == len(list((tmp_path / "my site").rglob("*.xlsx"))) > 0
    for path in results:
        assert json.loads(path.read_text(encoding="utf-8"))["status"] != "error"
        assert "</html>" in path.with_suffix(".html").read_text(encoding="utf-8")
