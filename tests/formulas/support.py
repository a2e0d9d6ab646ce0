"""Checks on what worksheet functions return."""

import math
from datetime import datetime

import pytest


def flat(result):
    return [cell for part in result for cell in flat(part)] if isinstance(result, list | tuple) else [result]


def fits_cells(result):
    return all(
        type(cell) in (str, int, bool, datetime) or (type(cell) is float and math.isfinite(cell))
        for cell in flat(result)
    )


def assert_matches_example(result, example):
    assert flat(result) == [
        pytest.approx(cell, rel=example.tolerance, abs=0) if isinstance(cell, float) else cell
        for cell in flat(example.expected)
    ]
