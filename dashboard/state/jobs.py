"""Work that goes on in the background, whichever page is shown, and through a reload."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dashboard.state.scenario import current_revision
from dashboard.state.tab import this_tab
from engine.scenario.problems import ProblemsError

FORGOTTEN_AFTER_SECONDS = 24 * 3600


@dataclass
class Job:
    """Its thread writes to it and pages read it. The thread must never call Streamlit."""

    owner: str  # the tab, as its address names it
    page: str  # the one that shows its progress
    scenario: int
    title: str
    began: float = field(default_factory=time.time)
    stop: threading.Event = field(default_factory=threading.Event)
    share: float = 0.0  # of the work that is done
    progress: Any = None  # whatever its page shows meanwhile
    run: int | None = None  # the run that it saved, if any
    outcome: str = ""  # a sentence for the planner
    error: str = ""
    refusal: str = ""  # a sentence on other work that was asked for meanwhile
    ended: float | None = None
    is_announced: bool = False


_jobs: dict[tuple[str, str, int], Job] = {}
_lock = threading.Lock()


def tab_token() -> str:
    """Marks what the server holds for this tab. It is in the address, so a reload finds that again."""
    tab = this_tab()
    tab.job = tab.job or secrets.token_hex(4)
    return tab.job


def start_job(page: str, title: str, work: Callable[[Job], str]) -> Job:
    """`work` saves what it makes, and returns a sentence. A page has one job at a time in a tab: a second
    is refused, and the first says so."""
    key = (tab_token(), page, current_revision().scenario)
    with _lock:
        for known, job in list(_jobs.items()):
            if job.ended is not None and job.ended < time.time() - FORGOTTEN_AFTER_SECONDS:
                del _jobs[known]
        if key not in _jobs or _jobs[key].ended is not None:
            _jobs[key] = Job(*key, title)
            threading.Thread(target=_carry_out, args=(_jobs[key], work), name=page, daemon=True).start()
        else:
            _jobs[key].refusal = (
                "What you have just asked for was not started, because this is still running. "
                "Wait for it or stop it, and then ask again."
            )
        return _jobs[key]


def job_of(page: str) -> Job | None:
    """This tab's latest, for the open scenario."""
    return _jobs.get((this_tab().job or "", page, current_revision().scenario))


def running_job(page: str) -> Job | None:
    """A job counts as running until the tab has been told of its end."""
    job = job_of(page)
    return job if job is not None and not job.is_announced else None


def own_jobs() -> list[Job]:
    """This tab's, the oldest first."""
    owner = this_tab().job
    with _lock:
        return sorted((job for job in _jobs.values() if job.owner == owner), key=lambda job: job.began)


def unannounced_jobs() -> list[Job]:
    return [job for job in own_jobs() if not job.is_announced]


def _carry_out(job: Job, work: Callable[[Job], str]) -> None:
    try:
        job.outcome = work(job)
    except ProblemsError as error:
        job.error = str(error)
    except Exception as error:
        logging.getLogger(__name__).exception("%s failed", job.title)
        job.error = f"Wasteplan itself failed here, and your scenario is safe: {error!r}"
    finally:
        job.progress, job.ended = None, time.time()
