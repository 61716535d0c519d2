"""The published studies' test families, drawn at random."""

from importlib import import_module

from engine.scenario.draft import Draft
from engine.scenario.problems import InputError, Problem

# Each is a module here with SIZES and draw(size, random).
FAMILIES = (
    "collection",
    "queue",
    "transfer",
    "hazardous",
)


def sizes_of(family: str) -> range:
    if family not in FAMILIES:
        raise InputError(Problem(f"there is no family '{family}'; choose one of {', '.join(FAMILIES)}"))
    return range(1, len(import_module(f"{__name__}.{family}").SIZES) + 1)


def generate(family: str, size: int, seed: int = 1) -> Draft:
    """One instance, which has a feasible plan. The same arguments give the same instance."""
    from numpy.random import default_rng

    sizes = sizes_of(family)
    if size not in sizes:
        raise InputError(Problem(f"the {family} family has sizes 1 to {sizes[-1]}, not {size}"))
    if seed < 0:
        raise InputError(Problem(f"the seed is {seed}; it must be at least 0"))
    draft: Draft = import_module(f"{__name__}.{family}").draw(size, default_rng([seed, size]))
    return draft.with_settings({"name": f"{family} {size}, seed {seed}"})
