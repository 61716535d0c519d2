"""The published NSGA-II, for any study."""

import time
from dataclasses import replace
from functools import partial

from engine.methods.nsga2.encoding import Encoding
from engine.plan.front import Front
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.solving.solve import Request, search_hybrid
from engine.solving.studies import audit
from engine.solving.warmup import BASELINE, is_compiled, wait_until_compiled

FROM_NOTHING = "NSGA-II makes its own first plans, so it has not used the earlier ones."


def search_baseline(request: Request) -> Front:
    scenario = request.empty.scenario
    if request.locked:
        raise InputError(Problem("nsga2 cannot keep routes locked; use the method hybrid"))
    if not scenario.stops:
        return search_hybrid(request)
    kernels = "hazardous" if scenario.settings.study == "hazardous" else BASELINE
    if not is_compiled(kernels):
        request.announce("compiling")
    if not wait_until_compiled(request.stop, kernels):
        return replace(request.empty, stopped=True)
    request.announce("preparing")
    from engine.methods.nsga2.run import Run

    empty = replace(request.empty, notes=(*request.empty.notes, *[FROM_NOTHING] * bool(request.start)))
    began = time.perf_counter()
    encoding = encoding_of(scenario)
    began = request.clock_start(began)
    return Run(encoding, empty, partial(audit, scenario), request.on_progress, request.stop, began).front()


def encoding_of(scenario: Scenario) -> Encoding:
    if scenario.settings.study == "hazardous":
        from engine.methods.nsga2.hazardous import HazardousEncoding

        return HazardousEncoding(scenario)
    from engine.methods.nsga2.routed import RoutedEncoding

    return RoutedEncoding(scenario)
