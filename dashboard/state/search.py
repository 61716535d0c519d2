"""Starting a search from any page. The Optimise page shows it, and its result becomes the current run."""

from collections.abc import Sequence

from dashboard.state import unsaved
from dashboard.state.jobs import Job, start_job
from dashboard.state.tab import this_tab, workspace
from engine.options.search import Options
from engine.plan.front import Front, Progress
from engine.plan.plan import Plan, Route
from engine.plan.wording import counted
from engine.scenario.scenario import Scenario
from engine.workspace.database import WorkspaceError
from engine.workspace.runs import Run, Runs
from engine.workspace.scenarios import name_of

PAGE = "optimise"


def start_search(
    scenario: Scenario,
    options: Options | None = None,
    *,
    start: Sequence[Plan] = (),
    locked: Sequence[Route] = (),
    label: str = "",
) -> Job:
    """By default with the settings of this tab's Optimise page."""
    runs, chosen = workspace().runs, options or this_tab().options

    def search(job: Job) -> str:
        return search_and_save(
            job, runs, job.scenario, scenario, chosen, start=start, locked=locked, label=label
        )

    return start_job(PAGE, "Optimising", search)


def save_run(runs: Runs, scenario: int, front: Front, label: str) -> Run:
    """On any thread. If this raises WorkspaceError, the plans are held and every page offers them."""
    try:
        return runs.add(scenario, front, label)
    except WorkspaceError as error:

        def save() -> str:
            return f"Saved as “{runs.add(scenario, front, label).label}”."

        draft = front.scenario.draft
        unsaved.hold(unsaved.Unsaved(f"the plans for “{name_of(draft)}”", str(error), draft, save, front))
        raise


def search_and_save(
    job: Job,
    runs: Runs,
    saved_under: int,
    scenario: Scenario,
    options: Options,
    *,
    start: Sequence[Plan] = (),
    locked: Sequence[Route] = (),
    label: str = "",
) -> str:
    """On a job's thread. Returns a sentence on how it went."""
    from engine.editing.front_names import named_as
    from engine.solving.solve import solve

    def report(progress: Progress) -> None:
        job.share, job.progress = progress.share, progress

    front = solve(scenario, options, on_progress=report, stop=job.stop, start=start, locked=locked)
    if front.stopped and not front.plans and front.nearest is None:
        return "Stopped before there was a plan."
    if start:
        front = named_as(front, start[0])
    try:
        run = save_run(runs, saved_under, front, label)
    except WorkspaceError:
        return "The search has ended, but its plans are not saved."
    job.run = run.id
    return f"{run.label} found {counted(len(front.plans), 'plan') if front.plans else 'no valid plan'}."
