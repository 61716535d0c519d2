"""Compiles the kernels in the background, so that pages and Stop work meanwhile."""

import threading
from concurrent.futures import Future

_lock = threading.Lock()
_compiling: Future[None] | None = None


def start_compiling() -> Future[None]:
    global _compiling
    with _lock:
        if _compiling is None:
            _compiling = Future()
            threading.Thread(target=_compile, args=(_compiling,), name="compiling", daemon=True).start()
        return _compiling


def is_compiled() -> bool:
    return _compiling is not None and _compiling.done()


def wait_until_compiled(stop: threading.Event) -> bool:
    """False if it was stopped first."""
    while not stop.is_set():
        try:
            start_compiling().result(0.05)
        except TimeoutError:
            continue
        return True
    return False


def _compile(done: Future[None]) -> None:
    try:
        from engine.routing.searcher import compile_search

        compile_search()
    except BaseException as error:
        done.set_exception(error)
    else:
        done.set_result(None)
