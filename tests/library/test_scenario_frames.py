import copy
import dataclasses
import inspect
import io
import tomllib
from datetime import datetime, time, timedelta
from decimal import Decimal
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wasteplan
from engine.scenario.records import TABLES

ROOT = Path(__file__).parents[2]
FOLDERS = [
    file.parent
    for pattern in ("sample_data/*", "tests/cases/*")
    for file in sorted(ROOT.glob(f"{pattern}/scenario.toml"))
]
READERS = {
    "plain": pd.read_csv,
    "text": lambda file: pd.read_csv(file, dtype=str),
    "nullable": lambda file: pd.read_csv(file).convert_dtypes(),
    "arrow": lambda file: pd.read_csv(file, dtype_backend="pyarrow"),
    "categories": lambda file: pd.read_csv(file).astype("category"),
    "indexed": lambda file: pd.read_csv(file, index_col=0),
}


def bins(**columns):
    return pd.DataFrame({"id": ["a", "b"], "x": [1, 2], "y": [0, 0], "waste_mixed": [1, 1], **columns})


def town(customers=None, **more):
    tables = {
        "customers": bins() if customers is None else customers,
        "sites": pd.DataFrame({"id": ["yard"], "x": [0], "y": [0], "role": ["depot"]}),
        "vehicles": pd.DataFrame({"id": ["truck"], "capacity": [5]}),
    }
    return wasteplan.scenario_from_frames(**tables | more)


def refusal(customers=None, **more):
    with pytest.raises(wasteplan.InputError) as raised:
        town(customers, **more)
    return str(raised.value)


def test_every_table_is_an_argument():
    assert set(inspect.signature(wasteplan.scenario_from_frames).parameters) == {"settings", *TABLES}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}-{folder.name}")
def test_a_scenario_read_through_pandas_equals_its_folder(folder, reader):
    frames = {file.stem: READERS[reader](file) for file in folder.glob("*.csv")}
    settings = tomllib.loads((folder / "scenario.toml").read_text())
    ours, theirs = (
        wasteplan.scenario_from_frames(settings=settings, **frames),
        wasteplan.read_scenario(folder),
    )
    for field in dataclasses.fields(theirs):
        if field.name not in ("draft", "warnings"):
            assert getattr(ours, field.name) == getattr(theirs, field.name), field.name
    assert [one.message for one in ours.warnings] == [one.message for one in theirs.warnings]
    if reader == "text":
        assert ours.draft.fingerprint == theirs.draft.fingerprint


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([1.25, 1e-7], [1.25, 1e-7]),
        ([1.125, 1250.0], [1.125, 1250]),
        ([0.1 + 0.2, 100.0], [0.1 + 0.2, 100]),
        ([1.125, "2,5"], [1.125, 2.5]),
        (["1.125", "2,5"], [1125, 2.5]),  # as in a file
        (np.array([1.1, 2], "float32"), [1.1, 2]),
        (pd.array([1.1, None], "Float32"), [1.1, 0]),
        (pd.array([3, None], "UInt8"), [3, 0]),
        (pd.Categorical([1.5, None]), [1.5, 0]),
        ([Decimal("1.250"), pd.NA], [1.25, 0]),
        (pd.Series([None, pd.NaT], dtype=object), [0, 0]),
        (pd.to_timedelta(["90s", None]), [1.5, 0]),
        (["3 min", " "], [3, 0]),
    ],
)
def test_numbers_and_blanks_of_any_type(cells, expected):
    assert [one.service_min.expected for one in town(bins(service_min=cells)).customers] == expected


def test_sequences_are_fuzzy_numbers_and_lists_of_names():
    sites = pd.DataFrame({"id": ["yard", "tip"], "x": 0, "y": 0, "role": ["depot", "disposal"]})
    customers = bins(waste_mixed=[(1, 1.125, 3), np.array([1, 2, 3, 4.5])], waste_glass=[[1, 2, 4], 2])
    scenario = town(customers, sites=sites.assign(accepts=[[], {"mixed", "glass"}], capacity=inf))
    assert [one.waste["mixed"] for one in scenario.customers] == [(1, 1.125, 1.125, 3), (1, 2, 3, 4.5)]
    assert scenario.customers[0].waste["glass"] == (1, 2, 2, 4)
    assert [(site.accepts, site.capacity.least) for site in scenario.sites] == [
        ((), inf),
        (("glass", "mixed"), inf),
    ]


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        (time(6, 30), 390),
        (time(6, 30, 30), 390.5),
        (pd.Timedelta(hours=6.5), 390),
        (timedelta(0), 0),
        (timedelta(hours=25), 60),
        (np.timedelta64(390, "m"), 390),
        (datetime(1900, 1, 1, 6, 30), 390),
        (pd.Timestamp("2026-01-05 06:30", tz="Europe/Oslo"), 390),
        (6.0, 360),
        ("6:30", 390),
    ],
)
def test_times_of_day(cell, minutes):
    scenario = town(bins(opens=[cell, None], closes=["18:00", None]))
    assert [one.opens for one in scenario.customers] == [minutes, None]


@pytest.mark.parametrize("cells", [[False, True], pd.array([False, None]), [0.0, np.nan], [np.False_, None]])
def test_yes_and_no(cells):
    scenario = town(vehicles=pd.DataFrame({"id": ["hired", "own"], "returns": cells}))
    assert [one.returns for one in scenario.vehicles] == [False, True]


def test_ids_that_became_floats_still_match_whole_ones():
    scenario = town(
        bins(id=[1.0, 2.5]),
        sites=pd.DataFrame({"id": [9_000_000_000_000_001], "x": 0, "y": 0, "role": "depot"}),
        vehicles=pd.DataFrame({"id": [7, 8], "depot": [9_000_000_000_000_001, None]}),
    )
    assert [one.id for one in scenario.customers] == ["1", "2.5"]
    assert [one.depot for one in scenario.vehicles] == ["9000000000000001", ""]


@pytest.mark.parametrize(
    "customers",
    [
        bins().set_index("id"),
        bins().set_index("id", drop=False),
        bins().set_index("id").rename_axis("bin"),
        bins().set_index("id").rename_axis(None),
        bins().set_index(["id", "x"]),
        bins().set_axis([5, 5]),
        bins().set_axis(["one", "two"]),
        bins().rename(columns={"id": " ID "}),
        bins().set_axis(
            pd.MultiIndex.from_tuples([("id", ""), ("x", ""), ("y", ""), ("waste", "mixed")]), axis=1
        ),
        bins(id=[b"a", b"b"]),
        bins(note_more=[{"any": "thing"}, [1, 2]]),
    ],
)
def test_indexes_and_headers(customers):
    scenario = town(customers)
    assert scenario.customers == town().customers
    assert not scenario.warnings


def test_no_row_is_taken_for_a_total_or_a_comment():
    customers = pd.DataFrame({"id": ["# 1", "b", "Total"], "x": [1, 2, 3], "y": 0, "waste_mixed": [1, 2, 3]})
    assert [one.id for one in town(customers).customers] == ["# 1", "b", "Total"]


def test_a_header_that_is_no_text_is_pointed_out():
    [warning] = town(bins().join(pd.DataFrame({2026: [1, 2]}))).warnings
    assert str(warning).startswith("customers, 2026: is not a known column")


@pytest.mark.parametrize(
    ("customers", "words"),
    [
        (bins(waste_mixed=[1, -2]), 'customers, row 1, waste_mixed: "-2" is negative'),
        (bins(waste_mixed=[1, -2]).set_axis([40, 17]), "customers, row 17, waste_mixed"),
        (bins(waste_mixed=[1, -2]).set_index("id"), "customers, row 1, waste_mixed"),
        (bins(waste_mixed=[1, True]), 'row 1, waste_mixed: "True" is not a number'),
        (bins(waste_mixed=[1, inf]), 'row 1, waste_mixed: "inf" is infinite'),
        (bins(waste_mixed=[1, "1,250"]), "may mean 1.250 or 1250"),
        (bins(waste_mixed=[1, (1, 2)]), 'row 1, waste_mixed: "1|2" is not a fuzzy number'),
        (bins(waste_mixed=[1, (1, None, 3)]), "is not a fuzzy number"),
        (bins(waste_mixed=[1, {1, 2, 3}]), "row 1, waste_mixed: is a set"),
        (bins(waste_mixed=[1, timedelta(1)]), "is a duration"),
        (bins(x=[1, (1, 2)]), "row 1, x: is a tuple"),
        (bins(x=[1, np.nan]), "row 1, x: is blank"),
        (bins(id=["a", None]), "row 1, id: is blank"),
        (bins(id=[1, 2.0**60]), "row 1, id: 1.152921504606847e+18 is a float that may have lost"),
        (bins(id=["a", b"\xff"]), "is not UTF-8 text"),
        (bins(opens=[6, 6.25], closes=18), "row 1, opens: 6.25 is not clearly a time of day"),
        (bins(opens=6, closes=[18, 1020]), "row 1, closes: 1020 is not clearly a time of day"),
        (bins(opens=[timedelta(0), timedelta(hours=-1)], closes=18), "is negative"),
        (bins().drop(columns="id"), 'customers: the column "id" is missing'),
        (pd.concat([bins(), bins()["x"]], axis=1), "customers, x: this column is there twice"),
        (
            pd.read_csv(io.StringIO("id,x,y,waste_paper,waste_paper\na,1,1,2,3")),
            "waste_paper: this column is there twice",
        ),
        ("customers.csv", "customers: must be a pandas DataFrame, not a str"),
    ],
)
def test_a_fault_is_named_by_table_row_and_cause(customers, words):
    assert words in refusal(customers)


def test_settings_of_numpy_types_are_made_plain_and_faults_in_them_are_named():
    settings = {"cycle_days": np.int64(2), "objectives": ("cost", "impact"), "detour": np.nan}
    settings |= {"confidence": {"waste": np.float32(0.8)}, "one_plant_per_waste": np.False_}
    plain = {"cycle_days": 2, "objectives": ["cost", "impact"], "confidence": {"waste": 0.8}}
    assert town(settings=settings).draft == town(settings=plain | {"one_plant_per_waste": False}).draft
    assert refusal(settings={"cycle_days": 0}).startswith('settings, cycle_days: "0" is less than 1')
    assert refusal(settings="scenario.toml") == "settings: must be a dict, not a str"


def test_the_callers_data_are_neither_changed_nor_kept():
    customers = bins(service_min=[np.nan, (1, 2, 3)]).rename(columns={"x": "X"}).set_index("id")
    settings = {"confidence": {"waste": 0.8}}
    before = customers.copy(deep=True), copy.deepcopy(settings)
    scenario = town(customers, settings=settings)
    pd.testing.assert_frame_equal(customers, before[0])
    assert settings == before[1]
    settings["confidence"]["waste"] = 0.1
    assert scenario.draft.settings["confidence"] == {"waste": 0.8}
