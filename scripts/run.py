"""Run xlcorrosion from this checkout, installing what it needs on first use.

python scripts/run.py             report on the example workbooks, into reports/
python scripts/run.py ARGUMENTS   the same as: xlcorrosion ARGUMENTS
"""

import sys

from environment import PYTHON, ROOT, call, prepare


def main() -> int:
    prepare()
    # -P keeps the working directory off the import path: a user's own numpy.py is not ours to run.
    xlcorrosion = (str(PYTHON), "-P", "-m", "xlcorrosion")
    if sys.argv[1:]:
        return call(*xlcorrosion, *sys.argv[1:])
    if not (ROOT / "examples").exists():
        code = call(*xlcorrosion, "new", "examples", "examples", cwd=ROOT)
        if code != 0:
            return code
    return call(*xlcorrosion, "report", "examples", "--out", "reports", cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
