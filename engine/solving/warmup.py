"""Compiles the kernels in the background, so that pages and Stop work meanwhile."""

import threading
from collections.abc import Callable
from concurrent.futures import Future

BASELINE = "nsga2"  # stands for a study here, as its routed kernel is one of its own
_lock = threading.Lock()
_compiling: dict[Callable[[], None], Future[None]] = {}


def start_compiling(study: str = "collection") -> Future[None]:
    """Only what this study needs."""
    work = _work_for(study)
    with _lock:
        if work not in _compiling:
            done = _compiling[work] = Future()
            threading.Thread(target=_compile, args=(work, done), name="compiling", daemon=True).start()
        return _compiling[work]


def is_compiled(study: str = "collection") -> bool:
    return _work_for(study) in _compiling and _compiling[_work_for(study)].done()


def wait_until_compiled(stop: threading.Event, study: str = "collection") -> bool:
    """False if it was stopped first."""
    while not stop.is_set():
        try:
            start_compiling(study).result(0.05)
        except TimeoutError:
            continue
        return True
    return False


def _work_for(study: str) -> Callable[[], None]:
    return {"hazardous": _compile_flows, BASELINE: _compile_decoder}.get(study, _compile_routes)


def _compile(work: Callable[[], None], done: Future[None]) -> None:
    try:
        work()
    except BaseException as error:
        done.set_exception(error)
    else:
        done.set_result(None)


def _compile_routes() -> None:
    from engine.routing.kernel.anneal import run
    from engine.routing.searcher import compile_search
    from engine.solving.compile_process import compile_apart

    compile_apart(compile_search, run)


def _compile_flows() -> None:
    from engine.flows.kernel.gains import find_gains
    from engine.flows.precompile import compile_flows
    from engine.solving.compile_process import compile_apart

    compile_apart(compile_flows, find_gains)


def _compile_decoder() -> None:
    from engine.methods.nsga2.kernel.fitness import score_genomes
    from engine.methods.nsga2.routed import compile_decoder
    from engine.solving.compile_process import compile_apart

    compile_apart(compile_decoder, score_genomes)
