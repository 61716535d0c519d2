"""Sites with the same `place` are alternatives for one plot."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from engine.scenario.records import Site


def shared_plots(sites: Iterable[Site]) -> Mapping[str, list[Site]]:
    """The plots that more than one of these sites stand on."""
    plots = defaultdict(list)
    for site in sites:
        plots[site.place].append(site)
    return {plot: rivals for plot, rivals in plots.items() if plot and len(rivals) > 1}


def most_together(sites: Iterable[Site], of_site: Callable[[Site], float], only_one: bool = False) -> float:
    """The most that these sites can do, with one on each plot, or with only one of them all."""
    plots: defaultdict[tuple[str, str], float] = defaultdict(float)
    for site in sites:
        plot = ("", "") if only_one else (site.place, "" if site.place else site.id)
        plots[plot] = max(plots[plot], of_site(site))
    return sum(plots.values())
