import os
import signal
import socket
import sys
import types

import dask
import pytest
from distributed import Client, LocalCluster

from engine.experiments import cluster
from engine.experiments.runner import run_trials
from engine.experiments.sweep import Sweep, parse_axis
from engine.experiments.trials import carry_out
from engine.options.search import Options
from engine.scenario.problems import InputError
from tests.support.certificates import self_signed, server_context
from tests.support.overpass import overpass
from tests.support.scenarios import random_scenario


def local_cluster(workers):
    return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def plans_of(outcomes):
    return [[(one.plan, one.values) for one in outcome.front.plans] for outcome in outcomes]


@pytest.fixture(scope="module")
def trials():
    scenario = random_scenario(3, ["plants", "fuzzy"], customers=25, objectives=("cost", "clearance"))
    axis = parse_axis(scenario, "waste=50%:100%:8")
    return Sweep(scenario, (axis,), Options(generations=2, population=4, seed=5)).trials()


def test_two_workers_give_the_threads_results_though_one_is_killed(trials):
    on_threads = plans_of(run_trials(trials, threads=2))
    assert all(on_threads)

    with local_cluster(2) as workers, Client(workers) as client:
        process_ids, killed = client.run(os.getpid), []
        assert len({os.getpid(), *process_ids.values()}) == 3

        def kill_a_busy_worker(outcomes):
            busy = [address for address, tasks in client.processing().items() if tasks]
            if any(outcomes) and busy and not killed:
                killed.append(process_ids[busy[0]])
                os.kill(killed[0], signal.SIGKILL)

        on_dask = run_trials(trials, scheduler=workers.scheduler_address, on_progress=kill_a_busy_worker)

    assert killed
    assert plans_of(on_dask) == on_threads


def test_a_cluster_without_workers_is_named(trials, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 2)
    with local_cluster(0) as idle, pytest.raises(InputError, match="has no workers"):
        run_trials(trials, scheduler=idle.scheduler_address)


def test_a_worker_of_another_version_refuses(trials):
    with pytest.raises(InputError, match=r"this computer has 0\.0\.1"):
        carry_out(trials[0], version="0.0.1")


def test_a_machine_without_wasteplan_or_with_another_version_is_named(trials):
    def install(version):
        sys.modules["engine.version"] = version and types.SimpleNamespace(VERSION=version)

    with local_cluster(1) as workers, Client(workers) as client:
        for version, words in [(None, "does not have Wasteplan"), ("0.0.1", r"has Wasteplan 0\.0\.1")]:
            client.run(install, version)
            with pytest.raises(InputError, match=rf"the worker tcp://127\S+ {words}\. Install"):
                run_trials(trials, scheduler=workers.scheduler_address)

        with pytest.MonkeyPatch.context() as scheduler:  # which runs in this process
            scheduler.delattr("engine.version.VERSION")
            with pytest.raises(InputError, match="the scheduler does not have Wasteplan"):
                run_trials(trials, scheduler=workers.scheduler_address)


def test_a_silent_scheduler_is_told_from_one_that_is_not_there(trials, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            run_trials(trials, scheduler=address)
        silent.listen()
        monkeypatch.setattr(cluster, "SECONDS_TO_GREET", 1)
        with pytest.raises(InputError, match="did not answer in time"):
            run_trials(trials, scheduler=address)


def test_a_scheduler_s_unknown_certificate_is_named(trials, tmp_path):
    ours, theirs = self_signed(tmp_path / "ours.pem"), self_signed(tmp_path / "theirs.pem")
    settings = {"distributed.comm.tls.ca-file": str(ours), "distributed.comm.tls.client.cert": str(ours)}
    with (
        overpass(b"", tls=server_context(theirs)) as (address, _),  # any TLS server will do
        dask.config.set(settings),
        pytest.raises(InputError, match="certificate is not trusted"),
    ):
        run_trials(trials, scheduler=f"tls://{address.split('/')[2]}")
