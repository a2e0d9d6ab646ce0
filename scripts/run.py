"""Run xlcorrosion from this checkout, installing what it needs on first use.

python scripts/run.py             report on the example workbooks and a synthetic site, into reports/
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
    for kind, folder in (("examples", "examples"), ("tutorial", "examples/synthetic_site")):
        code = 0 if (ROOT / folder).exists() else call(*xlcorrosion, "new", kind, folder, cwd=ROOT)
        if code:
            return code
    return call(*xlcorrosion, "report", "examples", "--out", "reports", cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
