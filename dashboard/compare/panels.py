"""What other features add to the Compare page, under the front."""

from collections.abc import Callable

from dashboard.compare.choosing import show_choosing
from engine.workspace.runs import Run

# Each is given the run. To light up a plan, it calls `state.choose_plan` in a widget's callback.
PANELS: tuple[Callable[[Run], None], ...] = (show_choosing,)
