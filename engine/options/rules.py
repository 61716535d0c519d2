"""The compromise rules by name, and the settings that each one reads."""

from collections.abc import Mapping
from typing import NamedTuple


class Rule(NamedTuple):
    title: str  # in a planner's words
    name: str  # in the literature's
    help: str
    reads: tuple[str, ...]  # fields of Options


RULES: Mapping[str, Rule] = {
    "weighted-sum": Rule(
        "Best overall",
        "weighted sum",
        "The plan with the best score when each objective counts by its weight.",
        ("weights", "scale"),
    ),
    "goal-programming": Rule(
        "Nearest to my goals overall",
        "goal programming",
        "The plan whose weighted distances from the goals add up to the least.",
        ("weights", "goals", "scale"),
    ),
    "goal-attainment": Rule(
        "No goal missed by much",
        "goal attainment",
        "The plan whose largest weighted distance from a goal is the least.",
        ("weights", "goals", "scale"),
    ),
    "max-min": Rule(
        "Nothing far from its best",
        "max-min",
        "The plan whose weakest objective is the largest share of its best value. It takes no weights.",
        (),
    ),
    "th": Rule(
        "Good overall, and even",
        "Torabi–Hassini, TH",
        "A blend of the weighted satisfaction and the lowest one; φ is the share of the lowest.",
        ("weights", "phi"),
    ),
    "so": Rule(
        "A common floor, then the weights",
        "Selim–Ozkarahan, SO",
        "Rewards by φ the satisfaction that all objectives reach, and by the weights what each has above it.",
        ("weights", "phi"),
    ),
    "fgp": Rule(
        "Best overall, above my minimums",
        "fuzzy goal programming, FGP",
        "The best weighted satisfaction among the plans that reach each least satisfaction.",
        ("weights", "least"),
    ),
}
USUAL_RULE = "weighted-sum"
SCALES = ("range", "best")
