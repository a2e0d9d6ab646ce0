"""Run every check on this checkout, installing the tools on first use. Fails if any check does."""

import sys

from environment import PYTHON, ROOT, call, prepare

# import-linter has no __main__, and the launcher that pip writes for it breaks when the checkout moves.
LINT_IMPORTS = "from importlinter.cli import lint_imports_command; lint_imports_command()"
CHECKS = {
    "ruff check": ("-m", "ruff", "check", "."),
    "ruff format": ("-m", "ruff", "format", "--check", "."),
    "mypy": ("-m", "mypy"),
    "import-linter": ("-c", LINT_IMPORTS),
}


def main() -> int:
    prepare(dev=True)
    failed = []
    for name, arguments in CHECKS.items():
        print(f"== {name}", flush=True)
        if call(PYTHON, *arguments, cwd=ROOT) != 0:
            failed.append(name)
    if failed:
        print(f"== FAILED: {', '.join(failed)}", flush=True)
    print("== pytest", flush=True)
    tests = call(PYTHON, "-m", "pytest", "-n", "auto", cwd=ROOT)
    return 1 if failed or tests != 0 else 0


if __name__ == "__main__":
    sys.exit(main())
