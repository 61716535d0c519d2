"""What made a front, as pages and reports say it."""

from engine.options.rules import RULES
from engine.plan.front import Front, Origin
from engine.plan.wording import figure, listed
from engine.scenario.scenario import Scenario
from engine.scenario.uncertainty import uncertain_levels

UNCERTAIN = {
    "waste": "amounts of waste",
    "vehicle": "trucks' capacities",
    "site": "sites' capacities",
    "time": "service times",
}


def origin_words(front: Front) -> str:
    """Such as "found by a search"."""
    found = "found by the exact method" if front.options.is_exact else "found by a search"
    found = f"picked by {rule}" if (rule := rule_words(front)) else found
    return {
        Origin.SEARCH: found,
        Origin.RULE: found,
        Origin.FURTHER_SEARCH: f"{found}, then searched further",
        Origin.REOPTIMISED_FLOWS: f"{found}, then one plan's flows were perfected",
        Origin.HAND_EDIT: "edited by hand",
        Origin.UNKNOWN: "of unrecorded origin",
    }[front.origin]


def rule_words(front: Front) -> str:
    """The rule that picked these plans from among others, if one did."""
    rule = RULES.get(front.options.method)
    return f"the rule “{rule.title}” ({rule.name})" if rule and is_searched(front) else ""


def is_searched(front: Front) -> bool:
    """Whether a method is known to have made it, so that its options mean something."""
    return front.origin not in (Origin.HAND_EDIT, Origin.UNKNOWN)


def confidence_words(scenario: Scenario) -> str:
    """Such as "at 90 % confidence". Only the levels that make a difference are named."""
    confidence = scenario.settings.confidence
    levels = {level: f"{figure(100 * getattr(confidence, level))} %" for level in uncertain_levels(scenario)}
    if not levels:
        return "with single figures"
    if len(shares := set(levels.values())) == 1:
        return f"at {shares.pop()} confidence"
    return "at a confidence of " + listed(
        f"{share} for {UNCERTAIN[level]}" for level, share in levels.items()
    )
