"""Measure the speed targets, each as a ratio of two timings made in this run.

    python scripts/benchmark.py [TOPIC ...]

A topic is a module in scripts/benchmarks with a `measure()` that yields `Measurement`s.
Exits 1 when a target is missed.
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

FOLDER = Path(__file__).resolve().parent / "benchmarks"


def main() -> int:
    topics = [
        module.name for module in pkgutil.iter_modules([str(FOLDER)]) if not module.name.startswith("_")
    ]
    parser = argparse.ArgumentParser(description="Measure the speed targets.")
    parser.add_argument("topic", nargs="*", help=f"any of {', '.join(topics)}; all by default")
    chosen = parser.parse_args().topic or topics
    if unknown := [topic for topic in chosen if topic not in topics]:
        parser.error(f"no topic {', '.join(unknown)}; choose from {', '.join(topics)}")

    table = Table("Topic", "Ratio", "Measured", "Target", "Result", "Timings", box=None)
    missed = False
    for topic in chosen:
        for each in import_module(f"{FOLDER.name}.{topic}").measure():
            missed |= not each.met
            result = ("met" if each.met else "MISSED") if each.target else ""
            table.add_row(
                *map(Text, (topic, each.name, f"{each.ratio:.3g}", each.target, result, each.detail))
            )
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    Console(width=None if sys.stdout.isatty() else 160).print(table)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
