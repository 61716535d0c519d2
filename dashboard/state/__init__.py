"""The open scenario and its runs. The workspace holds them; a tab only points at them."""

from dashboard.state.results import (
    add_run,
    choose_plan,
    choose_run,
    chosen_plan,
    current_run,
    is_outdated,
    plan_in_view,
    runs,
)
from dashboard.state.scenario import (
    current_draft,
    current_infeasibilities,
    current_problems,
    current_revision,
    current_scenario,
    current_settings,
    edit,
    edit_settings,
    is_geographic,
    open_new,
    open_saved,
)
from dashboard.state.tab import notify, workspace

__all__ = [
    "add_run",
    "choose_plan",
    "choose_run",
    "chosen_plan",
    "current_draft",
    "current_infeasibilities",
    "current_problems",
    "current_revision",
    "current_run",
    "current_scenario",
    "current_settings",
    "edit",
    "edit_settings",
    "is_geographic",
    "is_outdated",
    "notify",
    "open_new",
    "open_saved",
    "plan_in_view",
    "runs",
    "workspace",
]
