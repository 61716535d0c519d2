"""Callbacks that run one at a time, in order, and to their end.

At each click Streamlit starts the script anew on another thread, and stops the last one at its next use of
session state. A quick second click could otherwise cut an edit short, or overtake it.
"""

import threading
from collections import deque
from collections.abc import Callable

import streamlit as st
from streamlit.runtime.scriptrunner import StopException


class CallbackQueue:
    def __init__(self) -> None:
        self._waiting: deque[Callable[[], None]] = deque()
        self._lock = threading.RLock()

    def run(self, *callbacks: Callable[[], None]) -> None:
        """After those that are still waiting."""
        self._waiting.extend(callbacks)
        with self._lock:
            while self._waiting:
                callback = self._waiting.popleft()
                try:
                    callback()
                except StopException:
                    self._waiting.appendleft(callback)
                    raise


def queued(callback: Callable[[], None]) -> Callable[[], None]:
    """For `on_change` and `on_click`. If it is cut short, it is called again from its start."""
    queue = _queue()
    return lambda: queue.run(callback)


def finish_callbacks() -> None:
    """Before each page."""
    _queue().run()


def _queue() -> CallbackQueue:
    return st.session_state.setdefault("callback_queue", CallbackQueue())
