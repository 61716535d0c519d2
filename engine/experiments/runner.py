"""Many searches, on this computer's threads or on a Dask cluster. What is finished is never run again."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing

from engine.cores import usable_threads
from engine.experiments.cluster import on_cluster
from engine.experiments.trials import Outcome, Store, Trial, carry_out, outcome_of, stored_outcome
from engine.options.search import Options


def run_trials(
    trials: Sequence[Trial],
    store: Store | None = None,
    *,
    scheduler: str | None = None,
    threads: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Sequence[Outcome | None]], None] | None = None,
) -> list[Outcome | None]:
    """The outcomes in the trials' order, with None for those that `stop` cut short."""
    store, stop = {} if store is None else store, stop or threading.Event()
    distinct = {trial.key: trial for trial in trials}
    known = {key: stored_outcome(trial, store) for key, trial in distinct.items()}
    waiting = [trial for key, trial in distinct.items() if known[key] is None]

    def report() -> list[Outcome | None]:
        outcomes = [known[trial.key] for trial in trials]
        if on_progress is not None:
            on_progress(outcomes)
        return outcomes

    outcomes = report()
    if waiting:
        work = on_cluster(waiting, scheduler, stop) if scheduler else _on_threads(waiting, threads, stop)
        with closing(work):
            for trial, record in work:
                store[trial.key] = record
                known[trial.key] = outcome_of(trial, record)
                outcomes = report()
    return outcomes


def _on_threads(
    trials: Sequence[Trial], threads: int | None, stop: threading.Event
) -> Generator[tuple[Trial, bytes], None, None]:
    cores = threads or usable_threads()
    at_once = min(cores, len(trials))

    def run(trial: Trial) -> bytes | None:
        return None if stop.is_set() else carry_out(trial, cores // at_once, stop)

    with ThreadPoolExecutor(at_once, "trial") as pool:
        futures = {pool.submit(run, trial): trial for trial in trials}
        try:
            for future in as_completed(futures):
                if (record := future.result()) is not None:
                    yield futures[future], record
        except BaseException:
            stop.set()  # or the pool would finish every trial before the error is seen
            raise


def runs_at_once(options: Options) -> int | None:
    """Against the clock, one: runs in one process wait for each other's Python, some more than others."""
    return 1 if options.time_limit else options.threads
