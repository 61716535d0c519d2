"""The published NSGA-II, for any study."""

import time
from dataclasses import replace
from functools import partial

from engine.methods.nsga2.encoding import Encoding
from engine.plan.front import Front
from engine.scenario.scenario import Scenario
from engine.solving.hybrid import search_hybrid
from engine.solving.request import Request
from engine.solving.studies import audit, study_of
from engine.solving.warmup import warm_up


def search_baseline(request: Request) -> Front:
    empty, scenario = request.empty, request.empty.scenario
    if not scenario.stops:
        return search_hybrid(request)
    if not warm_up(request, study_of(scenario).encoding_kernels):
        return replace(empty, stopped=True)
    from engine.methods.nsga2.run import Run

    began = time.perf_counter()
    encoding = encoding_of(scenario)
    began = request.clock_start(began)
    return Run(encoding, empty, partial(audit, scenario), request.on_progress, request.stop, began).front()


def encoding_of(scenario: Scenario) -> Encoding:
    return study_of(scenario).encoding(scenario)
