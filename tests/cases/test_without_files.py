"""Faults of the surroundings: a mistyped address, another program, a damaged cache, a lost cluster."""

import os
import sqlite3
from contextlib import closing

import pytest

from surveil import api
from surveil.store import connection
from tests.shipped import deal_file

ADDRESSES = [
    "host=127.0.0.1 user=u password=hunter2",
    "password=hunter2",
    "Server=127.0.0.1;Uid=u;Pwd=hunter2;",
    "u:hunter2@127.0.0.1/surveil",
    "postgresql:/u:hunter2@127.0.0.1/surveil",
    "jdbc:postgresql://127.0.0.1/surveil?password=hunter2",
]
URL = "postgresql://u:hunter2@127.0.0.1/surveil"


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_connection_string_that_is_no_url_makes_no_file_and_is_not_repeated(surveil, tmp_path, address):
    result = surveil("load", deal_file(), "--db", address)
    assert result.status == 2
    assert "postgresql://user:password@host:5432/name" in result.err
    assert "hunter2" not in result.err + result.out
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "line",
    [
        f"load x.csv {URL}",
        f"deals {URL}",
        f"show {URL}",
        URL,
        f"deals --database={URL}",
        f"deals --out {URL}",
        "deals --db host=127.0.0.1 user=u password=hunter2",
    ],
)
def test_an_address_without_its_flag_is_not_repeated(surveil, line):
    result = surveil(line)
    assert result.status == 2
    assert "--db takes a file path or a URL" in result.err
    assert "hunter2" not in result.err + result.out


@pytest.mark.parametrize("call", [lambda: api.load(["x.csv", URL]), lambda: api.ledger(URL)])
def test_nor_is_it_in_python(call):
    with pytest.raises(api.InputError, match="`db` takes") as caught:
        call()
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize("name", ["me@work.db", "host=a/surveil.db", "postgres-copy.db"])
def test_an_odd_file_name_is_still_a_file(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    api.load(deal_file(), db=tmp_path / name)
    assert len(api.deals(db=tmp_path / name)) == 1


def test_an_open_select_does_not_hold_up_a_load(loaded, monkeypatch):
    monkeypatch.setattr(connection, "LOCK_WAIT_SECONDS", 1)
    with closing(sqlite3.connect(loaded)) as other:
        rows = other.execute("SELECT name FROM deals")
        rows.fetchone()
        assert api.load(deal_file("CAS-2014-C01"))["status"].tolist() == ["new"]
        assert len(api.deals()) == 5
        assert len(rows.fetchall()) == 3
    assert [file.name for file in loaded.parent.iterdir()] == [loaded.name]


def test_a_lost_scheduler_is_named_and_nothing_is_stored(loaded):
    from distributed import LocalCluster

    options = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:

        def stop_it(done, total):
            if done:
                cluster.close()

        with pytest.raises(api.SurveilError, match="was lost, and nothing was stored"):
            api.price(
                "2026-dna1", paths=20_000, loans=100, scheduler=cluster.scheduler_address, progress=stop_it
            )
    assert api.runs().empty


def test_a_reader_without_a_lock_notices_a_write(loaded, monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)
    with (
        pytest.raises(api.SurveilError, match="changed it while it was being read"),
        connection.reading(loaded),
    ):
        os.utime(loaded, (0, 0))
