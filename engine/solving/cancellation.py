"""Lets Stop end the wait for work that cannot itself be stopped."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

Answer = TypeVar("Answer")


def unless_stopped(work: Callable[[], Answer], stop: threading.Event) -> Answer | None:
    """After Stop the work runs on to its end unseen; what it leaves in caches serves the next search."""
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
    return done.result()
