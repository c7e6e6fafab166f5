"""The numbers do not depend on where the chunks run."""

import os
import signal

import pytest

from surveil import api
from surveil.core.workers import workers

SETTINGS = {"paths": 1200, "loans": 200, "seed": 5, "measure": "risk-neutral"}
TRANSITION = {"model": "transition", "paths": 230, "seed": 5}


def test_one_thread_two_threads_and_a_cluster_that_loses_a_worker_agree(loaded):
    from distributed import Client, LocalCluster

    one, two = (api.price("2026-dna1", threads=threads, **SETTINGS).drop(columns="run") for threads in (1, 2))
    assert one.equals(two)
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster, set_as_default=False) as client:
        whole = api.price("2026-dna1", scheduler=cluster.scheduler_address, **SETTINGS)
        killed = []

        def kill_a_worker(done, total):
            if not killed and done >= total / 8:
                killed.append(next(iter(client.run(os.getpid).values())))
                os.kill(killed[0], signal.SIGKILL)

        harmed = api.price(
            "2026-dna1", scheduler=cluster.scheduler_address, progress=kill_a_worker, **SETTINGS
        )
    assert killed
    assert one.equals(whole.drop(columns="run"))
    assert one.equals(harmed.drop(columns="run"))
    for table in ("tests", "fans", "distributions"):
        assert (
            api.risk(1, table=table).drop(columns="run").equals(api.risk(4, table=table).drop(columns="run"))
        )


def test_the_transition_model_and_its_call_agree_on_threads_and_on_a_cluster(loaded):
    from distributed import LocalCluster

    found = [api.price("2026-dna1", threads=threads, **TRANSITION) for threads in (1, 3)]
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        found.append(api.price("2026-dna1", scheduler=cluster.scheduler_address, **TRANSITION))
    one, three, clustered = (each.drop(columns="run") for each in found)
    assert one.equals(three)
    assert one.equals(clustered)


def test_a_failure_stops_the_remaining_chunks():
    started = []

    def work(chunk):
        started.append(chunk)
        return 1 / (chunk - 3)

    with pytest.raises(ZeroDivisionError), workers(2) as run:
        list(run(work, 1000))
    assert len(started) < 10


def test_a_wrong_count_of_threads_is_refused_by_the_name_of_its_parameter():
    with pytest.raises(api.InputError, match="`threads` takes 1 to 1,024"), workers(0):
        pass
