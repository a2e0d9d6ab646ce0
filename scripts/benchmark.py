"""Measure the speed targets, each as a ratio of two timings made in this run.

    python scripts/benchmark.py [TOPIC ...] [--workbooks N] [--circuits N]

A topic is a module in scripts/benchmarks with a `measure()` that yields `Measurement`s.
Exits 1 when a target is missed, or cannot be measured for want of the `benchmark` extra.
"""

import argparse
import pkgutil
import platform
import sys
from importlib import import_module
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from xlcorrosion.commands.console import escape_what_cannot_be_printed

FOLDER = Path(__file__).resolve().parent / "benchmarks"
EXTRA = {"openturns", "pipeline_integrity", "pipeline_material", "psutil"}


def main() -> int:
    escape_what_cannot_be_printed()
    topics = [
        module.name for module in pkgutil.iter_modules([str(FOLDER)]) if not module.name.startswith("_")
    ]
    parser = argparse.ArgumentParser(description="Measure the speed targets.")
    parser.add_argument("topic", nargs="*", help=f"any of {', '.join(topics)}; all by default")
    parser.add_argument("--workbooks", type=int, metavar="N", help="the size of the site; 200 by default")
    parser.add_argument("--circuits", type=int, metavar="N", help="the size of the register; 2000 by default")
    arguments = parser.parse_args()
    chosen = arguments.topic or topics
    options = {}
    for topic, name in (("site", "workbooks"), ("register", "circuits")):
        if (size := getattr(arguments, name)) is not None:
            if size < 10 or size % 10:
                parser.error(f"--{name} takes a multiple of 10")
            options[topic] = {name: size}
    if unknown := [topic for topic in chosen if topic not in topics]:
        parser.error(f"no topic {', '.join(unknown)}; choose from {', '.join(topics)}")

    table = Table("Topic", "Ratio", "Measured", "Target", "Result", "Timings", box=None)
    missed = False
    unmeasured = []
    for topic in chosen:
        try:
            measurements = list(import_module(f"{FOLDER.name}.{topic}").measure(**options.get(topic, {})))
        except ModuleNotFoundError as problem:
            if (package := str(problem.name).partition(".")[0]) not in EXTRA:
                raise
            unmeasured.append(f"{topic} was not measured, because {package} is not installed.")
            continue
        for each in measurements:
            missed |= not each.met
            result = ("met" if each.met else "MISSED") if each.target else ""
            figure = f"{each.ratio:,.0f}" if each.ratio >= 100 else f"{each.ratio:.3g}"
            table.add_row(*map(Text, (topic, each.name, figure, each.target, result, each.detail)))
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    Console(width=None if sys.stdout.isatty() else 160).print(table)
    if unmeasured:
        remedy = f'In the project folder, run: "{sys.executable}" -m pip install -e ".[benchmark]"'
        print(*unmeasured, remedy, sep="\n")
    return int(missed or bool(unmeasured))


if __name__ == "__main__":
    sys.exit(main())
