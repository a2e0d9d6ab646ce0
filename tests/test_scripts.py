"""run.py and check.py in a scratch checkout. A recorder stands in for pip, so nothing is downloaded."""

import ast
import importlib
import shutil
import subprocess
import sys
import venv
from types import SimpleNamespace

import pytest

from tests.support import ROOT

SCRIPTS = ("environment", "run", "check")
RECORDER = """import json, os, sys
with open(os.environ["CALLS"], "a", encoding="utf-8") as file:
    print(ascii((os.getcwd(), sys.argv[1:])), file=file)
sys.exit(7 if "fail" in sys.argv else 0)
"""


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    root = tmp_path.resolve() / "inspeção 2024"
    (root / "scripts").mkdir(parents=True)
    (root / "pyproject.toml").write_text("# first", encoding="utf-8")
    for name in SCRIPTS:
        shutil.copy(ROOT / "scripts" / f"{name}.py", root / "scripts")
    monkeypatch.syspath_prepend(root / "scripts")
    modules = {name: importlib.import_module(name) for name in SCRIPTS}
    environment, steps = modules["environment"], []

    def create():
        steps.append("create")
        venv.create(environment.VENV, clear=True, symlinks=sys.platform != "win32")
        environment.STAMP.write_text(environment.UNFINISHED, encoding="utf-8")

    stand_ins = tmp_path / "stand-ins"
    stand_ins.mkdir()
    (stand_ins / "pip.py").touch()
    (stand_ins / "xlcorrosion.py").write_text(RECORDER, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(stand_ins))
    monkeypatch.setenv("CALLS", str(tmp_path / "calls"))
    real_create = environment._create
    monkeypatch.setattr(environment, "_create", create)
    monkeypatch.setattr(environment, "_install", lambda dev: steps.append("dev" if dev else "plain"))
    yield SimpleNamespace(root=root, steps=steps, real_create=real_create, **modules)
    for name in SCRIPTS:
        del sys.modules[name]


def calls(tmp_path):
    return [ast.literal_eval(line) for line in (tmp_path / "calls").read_text(encoding="utf-8").splitlines()]


def test_it_installs_only_when_something_has_changed(checkout):
    for dev in (False, False, True, True, False):
        checkout.environment.prepare(dev=dev)
    assert checkout.steps == ["create", "plain", "dev"]
    (checkout.root / "pyproject.toml").write_text("# second", encoding="utf-8")
    checkout.environment.prepare()
    assert checkout.steps[3:] == ["dev"]


def test_an_interrupted_install_starts_again(checkout, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(checkout.environment, "_install", lambda dev: sys.exit("no network"))
        with pytest.raises(SystemExit):
            checkout.environment.prepare()
    checkout.environment.prepare()
    assert checkout.steps == ["create", "create", "plain"]


def test_an_environment_that_has_lost_its_python_is_remade(checkout):
    checkout.environment.prepare()
    checkout.environment.PYTHON.unlink()
    checkout.environment.prepare()
    assert checkout.steps == ["create", "plain"] * 2


def test_a_working_environment_of_the_users_own_is_kept(checkout):
    venv.create(checkout.environment.VENV, symlinks=sys.platform != "win32")
    checkout.environment.prepare()
    assert checkout.steps == ["plain"]


def test_an_accented_checkout_is_found_in_any_code_page(checkout):
    checkout.environment.prepare()
    (site,) = checkout.environment.VENV.rglob("site-packages")
    (site / "_editable_impl_xlcorrosion.pth").write_text(str(checkout.root), encoding="utf-8")
    checkout.environment.prepare()
    assert (site / "_editable_impl_xlcorrosion.pth").read_bytes().isascii()
    path = subprocess.check_output([checkout.environment.PYTHON, "-c", "import sys; print(ascii(sys.path))"])
    assert str(checkout.root) in ast.literal_eval(path.decode())


def test_pip_is_not_taken_for_broken_because_it_cannot_print_its_path(checkout, monkeypatch, tmp_path):
    checkout.environment.prepare()
    (tmp_path / "stand-ins" / "pip.py").write_text("print('pip from \\u7ba1')", encoding="ascii")
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    checkout.environment.prepare(dev=True)
    assert checkout.steps == ["create", "plain", "dev"]


def test_missing_venv_is_explained(checkout, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SystemExit, match=r"apt install python3\.\d+-venv"):
        checkout.real_create()


@pytest.mark.parametrize("name", SCRIPTS)
def test_an_old_python_is_told_so(checkout, name):
    folder = checkout.root / "scripts"
    ast.parse((folder / f"{name}.py").read_text(encoding="utf-8"), feature_version=(3, 6))
    program = f"import sys; sys.version_info = (3, 10, 4); import {name}"
    result = subprocess.run([sys.executable, "-c", program], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("xlcorrosion needs Python 3.11 or later, and this is 3.10.")


def test_with_no_arguments_it_reports_on_the_examples(checkout, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "argv", ["run.py"])
    assert checkout.run.main() == 0
    (checkout.root / "examples" / "synthetic_site").mkdir(parents=True)
    assert checkout.run.main() == 0
    report = (str(checkout.root), ["report", "examples", "--out", "reports"])
    made = [["new", "examples", "examples"], ["new", "tutorial", "examples/synthetic_site"]]
    assert calls(tmp_path) == [*((str(checkout.root), each) for each in made), report, report]


def test_arguments_folder_and_exit_code_pass_through(checkout, monkeypatch, tmp_path):
    arguments = ["fail", "--set", "Required wall=0.8 mm", "a & b.xlsx"]
    monkeypatch.setattr(sys, "argv", ["run.py", *arguments])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "json.py").write_text("raise SystemExit(99)", encoding="utf-8")
    assert checkout.run.main() == 7
    assert calls(tmp_path) == [(str(tmp_path.resolve()), arguments)]


@pytest.mark.parametrize("failing", [None, "ruff check", "ruff format", "mypy", "importlinter", "pytest"])
def test_every_check_runs_and_any_failure_counts(checkout, monkeypatch, failing):
    commands = []

    def call(python, *arguments, cwd):
        commands.append(" ".join(arguments))
        return int(failing is not None and failing in commands[-1])

    monkeypatch.setattr(checkout.check, "call", call)
    assert checkout.check.main() == (0 if failing is None else 1)
    assert len(commands) == 5
    assert commands[-1] == "-m pytest -n auto"
    assert checkout.steps == ["create", "dev"]
