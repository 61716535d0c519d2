import json

import pytest

from engine.formats.results import flow_rows, parse_result, read_result, result_bytes, write_result
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.scenario.problems import InputError
from engine.solving.studies import audit
from tests.support.hazardous import chain, chain_plan


@pytest.fixture
def front():
    scenario = chain({"periods": 2}, cells={"works": {"storage": 50}})
    plans = [AuditedPlan(plan, audit(scenario, plan)) for plan in (chain_plan(1, 1), chain_plan(0.7, 1.3))]
    return Front(scenario=scenario, options=Options(), plans=tuple(plans))


@pytest.fixture
def many(monkeypatch):
    monkeypatch.setattr(flow_rows, "MOST_IN_JSON", 5)


def flows_of(plans):
    return [one.plan.flows for one in plans]


def test_few_flows_are_rows_of_the_result(front, tmp_path):
    write_result(front, tmp_path / "out.json")
    first = json.loads((tmp_path / "out.json").read_text())["plans"][0]

    assert [path.name for path in tmp_path.iterdir()] == ["out.json"]
    assert first["open"] == ["kiln", "mill", "pit"]
    assert first["flows"][0] == {
        "period": 1,
        "from": "works",
        "to": "kiln",
        "waste": "oil",
        "stream": "hazardous",
        "tonnes": 80,
    }
    assert first["processed"][0] == {"period": 1, "site": "kiln", "waste": "oil", "tonnes": 80}
    assert flows_of(read_result(tmp_path / "out.json").plans) == flows_of(front.plans)


def test_many_flows_go_beside_a_file_and_inside_a_download(front, many, tmp_path):
    write_result(front, tmp_path / "out.json")

    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.flows.parquet", "out.json"]
    assert flows_of(read_result(tmp_path / "out.json").plans) == flows_of(front.plans)
    assert flows_of(parse_result(result_bytes(front), "download").plans) == flows_of(front.plans)


def test_an_earlier_parquet_file_stays_if_its_result_cannot_be_replaced(front, many, tmp_path):
    (tmp_path / "out.flows.parquet").write_bytes(b"earlier")
    (tmp_path / "out.json").symlink_to(tmp_path / "missing" / "out.json")
    with pytest.raises(InputError, match="cannot be written"):
        write_result(front, tmp_path / "out.json")
    assert (tmp_path / "out.flows.parquet").read_bytes() == b"earlier"


def test_a_parquet_file_that_is_changed_or_missing_is_named(front, many, tmp_path):
    write_result(front, tmp_path / "out.json")

    (tmp_path / "out.flows.parquet").write_bytes(b"PAR1")
    with pytest.raises(InputError, match=r"out\.flows\.parquet is damaged, or belongs to another result"):
        read_result(tmp_path / "out.json")
    (tmp_path / "out.flows.parquet").unlink()
    with pytest.raises(InputError, match=r"out\.flows\.parquet, which has to be in the result's folder"):
        read_result(tmp_path / "out.json")


def test_a_faulty_row_is_named(front):
    with pytest.raises(InputError, match="plan 1, flow 1, stream: should be one of hazardous"):
        parse_result(result_bytes(front).replace(b'"stream": "hazardous"', b'"stream": "x"'), "out.json")
