"""Trials on a Dask cluster. Its scheduler gives a lost worker's trials to another."""

import pkgutil
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from engine.experiments.trials import Trial, carry_out
from engine.scenario.problems import InputError, Problem
from engine.solving.cancellation import unless_stopped
from engine.version import VERSION

SECONDS_TO_CONNECT = 10
SECONDS_TO_GREET = 30  # Dask's own time-out does not cover the greeting, for which it would wait for ever
SECONDS_BETWEEN_LOOKS = 0.1
KEPT = "The finished runs are kept; start again to go on."
INSTALL = f"Install Wasteplan {VERSION} with its cluster extra on every machine, and start Dask from there."


def on_cluster(
    trials: Sequence[Trial], address: str, stop: threading.Event
) -> Generator[tuple[Trial, bytes], None, None]:
    if (client := _connect(address, stop)) is None:
        return
    with client:
        _check_installs(client, address)
        waiting = {client.submit(carry_out, trial, version=VERSION, pure=False): trial for trial in trials}
        while waiting and not stop.wait(SECONDS_BETWEEN_LOOKS):
            for future in [future for future in waiting if future.done()]:
                if (record := _fetch(future, address)) is not None:
                    yield waiting.pop(future), record
            if client.status != "running":
                raise InputError(Problem(f"the connection to the Dask scheduler was lost. {KEPT}", address))


def _connect(address: str, stop: threading.Event) -> Any:
    """None if it was stopped first."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(Problem('a cluster needs Dask; install "wasteplan[cluster]"')) from None
    connect = partial(Client, address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    try:
        if (client := unless_stopped(connect, stop, SECONDS_TO_GREET)) is None:
            return None
    except (OSError, ValueError, TypeError) as error:
        raise InputError(Problem(_why_not_connected(error), address)) from None
    try:
        client.wait_for_workers(1, timeout=SECONDS_TO_CONNECT)
    except TimeoutError:
        client.close()
        raise InputError(
            Problem("the cluster has no workers; start one with `dask worker`", address)
        ) from None
    return client


def _why_not_connected(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return "something listens there, but did not answer in time; the scheduler may be stuck or overloaded"
    if "certificate" in str(error).lower():  # Dask raises a plain OSError for it
        return "the scheduler's certificate is not trusted; check Dask's setting distributed.comm.tls.ca-file"
    return f"no Dask scheduler answers there ({error}); an address is like tcp://host:8786"


def _check_installs(client: Any, address: str) -> None:
    """It asks with a function of Python's own, which a machine without Wasteplan can still unpack."""
    question = (pkgutil.resolve_name, "engine.version:VERSION")
    try:
        versions = {"the scheduler": client.run_on_scheduler(*question)}
    except (ImportError, AttributeError) as error:
        versions = {"the scheduler": error}
    versions |= {f"the worker {name}": one for name, one in client.run(*question, on_error="return").items()}
    for machine, version in versions.items():
        if isinstance(version, ImportError | AttributeError):
            raise InputError(Problem(f"{machine} does not have Wasteplan. {INSTALL}", address))
        if isinstance(version, str) and version != VERSION:
            raise InputError(Problem(f"{machine} has Wasteplan {version}. {INSTALL}", address))


def _fetch(future: Any, address: str) -> bytes | None:
    """None where the result went down with its worker, and is being made again."""
    from distributed import KilledWorker

    try:
        return future.result(timeout=5)
    except TimeoutError:
        return None
    except ImportError as error:  # on a worker that joined later, or that lacks a library
        raise InputError(Problem(f"a worker cannot run Wasteplan ({error}). {INSTALL}", address)) from None
    except (KilledWorker, CancelledError, OSError) as error:
        raise InputError(Problem(f"the cluster could not finish a run ({error}). {KEPT}", address)) from None
