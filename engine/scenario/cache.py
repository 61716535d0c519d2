"""Work out something about a scenario once."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

from engine.scenario.scenario import Scenario

Answer = TypeVar("Answer")


def per_scenario(work_out: Callable[[Scenario], Answer]) -> Callable[[Scenario], Answer]:
    """The answer must not refer to the scenario, or neither is ever freed."""
    answers: WeakKeyDictionary[Scenario, Answer] = WeakKeyDictionary()

    @wraps(work_out)
    def remembered(scenario: Scenario) -> Answer:
        if scenario not in answers:
            answers[scenario] = work_out(scenario)
        return answers[scenario]

    return remembered
