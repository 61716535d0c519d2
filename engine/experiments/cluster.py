"""Trials on a Dask cluster. Its scheduler gives a lost worker's trials to another."""

import threading
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from engine.experiments.trials import Trial, carry_out
from engine.scenario.problems import InputError, Problem
from engine.version import VERSION

SECONDS_TO_CONNECT = 10
SECONDS_BETWEEN_LOOKS = 0.1
KEPT = "The finished runs are kept; start again to go on."


def on_cluster(
    trials: Sequence[Trial], address: str, stop: threading.Event
) -> Generator[tuple[Trial, bytes], None, None]:
    with _connect(address) as client:
        waiting = {client.submit(carry_out, trial, version=VERSION, pure=False): trial for trial in trials}
        while waiting and not stop.wait(SECONDS_BETWEEN_LOOKS):
            for future in [future for future in waiting if future.done()]:
                if (record := _fetch(future, address)) is not None:
                    yield waiting.pop(future), record
            if client.status != "running":
                raise InputError(Problem(f"the connection to the Dask scheduler was lost. {KEPT}", address))


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(Problem('a cluster needs Dask; install "wasteplan[cluster]"')) from None
    try:
        client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        message = f"no Dask scheduler answers there ({error}); an address is like tcp://host:8786"
        raise InputError(Problem(message, address)) from None
    try:
        client.wait_for_workers(1, timeout=SECONDS_TO_CONNECT)
    except TimeoutError:
        client.close()
        raise InputError(
            Problem("the cluster has no workers; start one with `dask worker`", address)
        ) from None
    return client


def _fetch(future: Any, address: str) -> bytes | None:
    """None where the result went down with its worker, and is being made again."""
    from distributed import KilledWorker

    try:
        return future.result(timeout=5)
    except TimeoutError:
        return None
    except (KilledWorker, CancelledError, OSError) as error:
        raise InputError(Problem(f"the cluster could not finish a run ({error}). {KEPT}", address)) from None
