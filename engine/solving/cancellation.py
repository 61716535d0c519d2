"""Lets Stop end the wait for work that cannot itself be stopped."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from math import inf
from typing import TypeVar

Answer = TypeVar("Answer")


def unless_stopped(work: Callable[[], Answer], stop: threading.Event, seconds: float = inf) -> Answer | None:
    """After Stop the work runs on to its end unseen; what it leaves in caches serves the next search.

    It does so too after `seconds`, which raises TimeoutError.
    """
    deadline = time.monotonic() + seconds
    done: Future[Answer] = Future()

    def run() -> None:
        try:
            done.set_result(work())
        except BaseException as error:
            done.set_exception(error)

    threading.Thread(target=run, name="preparing", daemon=True).start()
    while wait([done], 0.05).not_done:
        if stop.is_set():
            return None
        if time.monotonic() > deadline:
            raise TimeoutError
    return done.result()
