"""Compiles the kernels in the background, so that pages and Stop work meanwhile.

Each function takes a set of kernels, or a study's name for those of its usual search.
"""

import threading
from concurrent.futures import Future

from engine.scenario.studies import DEFAULT_STUDY
from engine.solving.request import Request
from engine.solving.studies import STUDY_ENTRIES, Kernels

BASELINE = STUDY_ENTRIES[DEFAULT_STUDY].encoding_kernels  # NSGA-II's, for routes
_lock = threading.Lock()
_compiling: dict[Kernels, Future[None]] = {}


def start_compiling(kernels: Kernels | str = DEFAULT_STUDY) -> Future[None]:
    work = _work_for(kernels)
    with _lock:
        if work not in _compiling:
            done = _compiling[work] = Future()
            threading.Thread(target=_compile, args=(work, done), name="compiling", daemon=True).start()
        return _compiling[work]


def is_compiled(kernels: Kernels | str = DEFAULT_STUDY) -> bool:
    compiling = _compiling.get(_work_for(kernels))
    return compiling is not None and compiling.done()


def wait_until_compiled(stop: threading.Event, kernels: Kernels | str = DEFAULT_STUDY) -> bool:
    """False if it was stopped first."""
    while not stop.is_set():
        try:
            start_compiling(kernels).result(0.05)
        except TimeoutError:
            continue
        return True
    return False


def warm_up(request: Request, kernels: Kernels) -> bool:
    """Waits likewise, and announces each stage to the planner."""
    if not is_compiled(kernels):
        request.announce("compiling")
    if not wait_until_compiled(request.stop, kernels):
        return False
    request.announce("preparing")
    return True


def _work_for(kernels: Kernels | str) -> Kernels:
    return STUDY_ENTRIES[kernels].search_kernels if isinstance(kernels, str) else kernels


def _compile(work: Kernels, done: Future[None]) -> None:
    try:
        work()
    except BaseException as error:
        done.set_exception(error)
    else:
        done.set_result(None)
