"""Hiding what decides an `act` never gives `ok`, and harmless additions change nothing."""

from datetime import date

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.ledger import files
from tests.ledger.files import nonsense, seeded

FAULTS = {
    files.thickness: ["thin", "overdue", "own limit", "pit", "own date"],
    files.tubes: ["thin"],
    files.pipeline: ["deep", "long", "thin pipe"],
    files.life: ["early"],
    files.failure_rate: ["many"],
}
each_fault = pytest.mark.parametrize(
    ("make", "fault"), [(make, fault) for make, faults in FAULTS.items() for fault in faults]
)
seeds = st.integers(0, 10**6)


@each_fault
@settings(max_examples=5, phases=[Phase.generate])
@given(seed=seeds)
def test_renaming_the_deciding_column_never_gives_ok(tmp_path_factory, make, fault, seed):
    chance, folder = seeded(seed), tmp_path_factory.mktemp("renamed")
    file = make(chance, fault)
    assert file.assessed(folder).verdict.status == "act"
    file.header = [nonsense(chance, each) if each == file.column else each for each in file.header]
    assert file.assessed(folder).verdict.status != "ok"


@each_fault
@pytest.mark.parametrize("headers", ["same", "one unknown", "all unknown", "none"])
@settings(max_examples=4, phases=[Phase.generate])
@given(seed=seeds, where=st.sampled_from(["sheet", "below", "beside"]))
def test_moving_the_deciding_rows_never_gives_ok(tmp_path_factory, make, fault, headers, seed, where):
    chance = seeded(seed)
    file = make(chance, fault)
    header = {
        "same": [file.header],
        "one unknown": [[nonsense(chance, each) if each == file.column else each for each in file.header]],
        "all unknown": [[nonsense(chance, each) for each in file.header]],
        "none": [],
    }[headers]
    moved = [*header, *(file.body[at] for at in file.rows)]
    rest = [file.header, *(row for at, row in enumerate(file.body) if at not in file.rows)]
    if where == "sheet":
        sheets = {"Data": rest, "More": moved}
    elif where == "below":
        sheets = {"Data": [*rest, [], [], *moved]}
    else:
        more = [[]] * (not header) + moved
        empty = [None] * len(file.header)
        lines = range(max(len(rest), len(more)))
        sheets = {
            "Data": [[*[*rest, *[empty] * 9][at], None, None, *[*more, *[[]] * 99][at]] for at in lines]
        }
    assert file.assessed(tmp_path_factory.mktemp("moved"), **sheets).verdict.status != "ok"


COVER = [
    ["Prüfbericht"],
    [],
    ["Auftraggeber", "Werk Nord"],
    ["Auftrag", 4711023],
    ["Erstellt", date(2026, 6, 2)],
    ["Blatt", 1, "von", 4],
    ["Prüfkopf", "5 MHz"],
    ["Kalibrierkörper (mm)", 12.5],
    ["Lufttemperatur", "21 °C"],
    ["Keine Leckagen oder Risse festgestellt."],
]


@pytest.mark.parametrize("make", FAULTS)
@settings(max_examples=8, phases=[Phase.generate])
@given(seed=seeds)
def test_harmless_columns_and_a_cover_sheet_change_nothing(tmp_path_factory, make, seed):
    chance, folder = seeded(seed), tmp_path_factory.mktemp("harmless")
    file = make(chance)
    plain = file.assessed(folder)
    assert plain.verdict.status == "ok"
    extra = {
        nonsense(chance): lambda at: at + 1,
        nonsense(chance): lambda at: 880_000 + chance.randint(0, 9999),
        nonsense(chance): lambda at: f"SN-{chance.randint(100, 999)}",
        nonsense(chance): lambda at: "Crew A",
        f"{nonsense(chance)} (°C)": lambda at: round(chance.uniform(5, 90), 1),
        "Surface temp": lambda at: chance.randint(5, 90),
        "Remarks": lambda at: chance.choice([None, "painted", "no leaks seen", "insulation replaced"]),
    }
    rows = [[*file.header, *extra]]
    rows += [[*row, *(value(at) for value in extra.values())] for at, row in enumerate(file.body)]
    dressed = file.assessed(folder, Deckblatt=COVER, Data=rows)
    assert (dressed.verdict, dressed.warnings) == (plain.verdict, plain.warnings)
