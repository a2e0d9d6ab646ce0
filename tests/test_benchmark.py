import subprocess
import sys

from tests.support import ROOT

WITHOUT_THE_EXTRA = """
import runpy, sys
sys.modules["pipeline_integrity"] = None
sys.path.insert(0, "scripts")
sys.argv = ["benchmark.py", "burst"]
runpy.run_path("scripts/benchmark.py", run_name="__main__")
"""


def test_a_missing_package_is_named_with_its_remedy():
    run = subprocess.run([sys.executable, "-c", WITHOUT_THE_EXTRA], cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (1, "")
    assert "burst was not measured, because pipeline_integrity is not installed" in run.stdout
    assert 'pip install -e ".[benchmark]"' in run.stdout
