"""Write everything in workbooks/: the templates and examples of scripts/examples, the gallery and the form.

python scripts/build_workbooks.py [NAME ...]
"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import forms
from examples import ROOT, Example, all_examples, all_templates
from sheets import gallery, study

FOLDER = ROOT / "workbooks"


def build_example(example: Example) -> bytes:
    return study.build(all_templates()[example.study], example.filling(), example.title)


def workbooks() -> dict[Path, Callable[[], bytes]]:
    """What makes each shipped workbook, by its path under `FOLDER`."""
    return {
        **{Path("templates", f"{key}.xlsx"): partial(study.build, t) for key, t in all_templates().items()},
        **{Path("examples", f"{name}.xlsx"): partial(build_example, e) for name, e in all_examples().items()},
        Path("gallery.xlsx"): gallery.build,
        Path("forms", "example_form.xlsx"): forms.build,
    }


def main() -> None:
    builders = workbooks()
    names = [path.stem for path in builders]
    parser = argparse.ArgumentParser(description="Write the workbooks that ship with the package.")
    parser.add_argument("name", nargs="*", help=f"any of {', '.join(names)}; all by default")
    chosen = [name.removesuffix(".xlsx") for name in parser.parse_args().name] or names
    if unknown := [name for name in chosen if name not in names]:
        parser.error(f"no workbook {', '.join(unknown)}; choose from {', '.join(names)}")
    for path, build in builders.items():
        if path.stem in chosen:
            (FOLDER / path).parent.mkdir(parents=True, exist_ok=True)
            (FOLDER / path).write_bytes(build())
            print((FOLDER / path).relative_to(ROOT).as_posix())


if __name__ == "__main__":
    main()
