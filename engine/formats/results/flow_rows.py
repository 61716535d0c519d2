"""A hazardous plan's rows in a result: in the JSON where they are few, and else as Parquet."""

import base64
import binascii
import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from engine.formats.results.fields import Fields
from engine.plan.flows import MOVED, PROCESSED, STREAMS, Flow, Flows, Processing
from engine.scenario.cells import key_of

MOST_IN_JSON = 20_000  # rows of all the plans together
LAST_PERIOD = 2**31 - 1
KINDS = (*STREAMS, "processed")  # a Parquet row of tonnes processed has its site as both from and to


def are_many(plans: Sequence[Flows]) -> bool:
    return sum(len(flows.moved) + len(flows.processed) for flows in plans) > MOST_IN_JSON


def as_json(flows: Flows) -> dict[str, Any]:
    names = ("period", "from", "to", "waste", "stream", "tonnes")
    return {
        "flows": [dict(zip(names, flow, strict=True)) for flow in flows.each_flow()],
        "processed": [row._asdict() for row in flows.each_processing()],
    }


def from_json(plan: Fields) -> Flows | None:
    if not (plan.has("flows") or plan.has("processed")):
        return None
    moved = (
        Flow(
            _period(row),
            row.text("from"),
            row.text("to"),
            key_of(row.text("waste")),
            _stream(row),
            row.number("tonnes"),
        )
        for row in plan.each("flows", "flow")
    )
    processed = (
        Processing(_period(row), row.text("site"), key_of(row.text("waste")), row.number("tonnes"))
        for row in plan.each("processed", "processed row")
    )
    return Flows.of(moved, processed)


def _period(row: Fields) -> int:
    if (period := row.whole("period")) > LAST_PERIOD:
        raise row.fault("period", "is too large")
    return period


def _stream(row: Fields) -> str:
    if (stream := row.text("stream")) not in STREAMS:
        raise row.fault("stream", f"should be one of {', '.join(STREAMS)}, not {stream[:40]}")
    return stream


def as_parquet(plans: Sequence[Flows]) -> bytes:
    """One row group for each plan. Plans are numbered from 1."""
    import pyarrow as arrow
    from pyarrow import parquet

    def named(numbers: Any, names: Sequence[str]) -> Any:
        return arrow.DictionaryArray.from_arrays(numbers.astype("i4"), arrow.array(names, arrow.string()))

    def table(number: int, flows: Flows) -> Any:
        moved, work = flows.moved, flows.processed
        columns = {
            "plan": np.full(len(moved) + len(work), number, "i4"),
            "period": np.r_[moved["period"], work["period"]],
            "from": named(np.r_[moved["start"], work["site"]], flows.places),
            "to": named(np.r_[moved["end"], work["site"]], flows.places),
            "waste": named(np.r_[moved["waste"], work["waste"]], flows.wastes),
            "stream": named(np.r_[moved["stream"], np.full(len(work), len(STREAMS))], KINDS),
            "tonnes": np.r_[moved["tonnes"], work["tonnes"]],
        }
        return arrow.table(columns)

    sink = arrow.BufferOutputStream()
    with parquet.ParquetWriter(sink, table(0, Flows.of()).schema, compression="zstd") as writer:
        for number, flows in enumerate(plans, start=1):
            writer.write_table(table(number, flows))
    return sink.getvalue().to_pybytes()


def reference_to(data: bytes, name: str | None) -> dict[str, str]:
    """Without a file to name, the Parquet goes into the result itself."""
    where = {"file": name} if name else {"base64": base64.b64encode(data).decode()}
    return {**where, "sha256": hashlib.sha256(data).hexdigest()}


def from_parquet(reference: Fields, folder: Path | None, plans: int) -> list[Flows]:
    import pyarrow as arrow
    from pyarrow import parquet

    data = _referenced(reference, folder)
    try:
        return [
            _flows_of(parquet.read_table(arrow.BufferReader(data), filters=[("plan", "=", number)]))
            for number in range(1, plans + 1)
        ]
    except (arrow.ArrowException, OSError, KeyError, ValueError) as error:
        raise reference.fault("", f"does not hold the rows of a result: {str(error)[:80]}") from error


def _referenced(reference: Fields, folder: Path | None) -> bytes:
    if reference.has("base64"):
        name = "the text"
        try:
            data = base64.b64decode(reference.text("base64"))
        except (binascii.Error, ValueError) as error:
            raise reference.fault("base64", "is damaged") from error
    else:
        name = Path(reference.text("file")).name  # never a file in another folder
        if folder is None or not (folder / name).is_file():
            raise reference.fault("", f"the flows are in {name}, which has to be in the result's folder")
        try:
            data = (folder / name).read_bytes()
        except OSError as error:
            raise reference.fault("", f"{name} cannot be read: {error.strerror}") from error
    if reference.has("sha256") and hashlib.sha256(data).hexdigest() != reference.text("sha256"):
        raise reference.fault("", f"{name} is damaged, or belongs to another result")
    return data


def _flows_of(table: Any) -> Flows:
    def numbered(column: str, known: dict[str, int]) -> Any:
        coded = table[column].combine_chunks().dictionary_encode()
        numbers = [known.setdefault(str(name), len(known)) for name in coded.dictionary.to_pylist()]
        return np.array(numbers, int)[coded.indices.to_numpy()]

    places: dict[str, int] = {}
    wastes: dict[str, int] = {}
    kinds = {kind: number for number, kind in enumerate(KINDS)}
    rows = np.empty(len(table), MOVED)
    rows["period"], rows["tonnes"] = table["period"].to_numpy(), table["tonnes"].to_numpy()
    rows["start"], rows["end"] = numbered("from", places), numbered("to", places)
    rows["waste"], rows["stream"] = numbered("waste", wastes), numbered("stream", kinds)
    if len(kinds) > len(KINDS):
        raise ValueError(f"{list(kinds)[-1]} is not a stream")
    is_work = rows["stream"] == len(STREAMS)
    work = rows[is_work][["period", "start", "waste", "tonnes"]].astype(PROCESSED)
    return Flows(tuple(places), tuple(wastes), rows[~is_work], work)
