"""What was written against a release, or stored with it, still works."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from surveil import api
from tests.releases import freeze

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/inputs"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, db):
    db.write_bytes(gzip.decompress((request.param / "surveil.db.gz").read_bytes()))
    return request.param


def test_its_database_opens_whole(release, db):
    today = freeze.stored(db)
    for name, rows in json.loads(gzip.decompress((release / "stored.json.gz").read_bytes())).items():
        assert [{key: row[key] for key in old} for row, old in zip(today[name], rows, strict=True)] == rows, (
            name
        )
    scenarios = {"speeds", "slump", "jumpy", "homes", "dated", "wave"} & {
        file.stem for file in release.glob("inputs/*")
    }
    for name in scenarios:
        assert f"name: {name}" in api.as_file(name, kind="scenario")


def test_its_database_can_be_read_where_it_cannot_be_upgraded(release, db, monkeypatch):
    before = db.read_bytes()
    monkeypatch.setattr("surveil.store.sqlite_file.is_writable", lambda file: file != db)
    assert api.runs()["run"].tolist()[:4] == [1, 2, 3, 4]
    assert len(api.watch(freeze.DEAL, scenario="slump")) == 1
    assert db.read_bytes() == before


def test_its_files_still_mean_what_it_stored(release, db):
    assert set(freeze.load_inputs(release, db)["status"]) == {"unchanged"}


def test_its_runs_repeat_resume_and_replay(release):
    api.replay(run=2)
    assert api.ledger().drop(columns="run").equals(api.ledger(2).drop(columns="run"))
    api.replay(resume=3)
    assert api.ledger()["payment"][0] == 16
    api.replay(run=4, path="worst")
    worst = api.risk(4, table="distributions").query("figure == 'net_loss_pct'")["value"].max()
    assert api.payments()["cumulative_net_loss"].iloc[-1] == pytest.approx(2e6 + worst * 1e8, abs=0.02)


@pytest.mark.parametrize(
    ("again", "warning"),
    [
        ({"run": 2}, None),
        ({"run": 3}, "This repeat does not agree with run 3 for TEST-2026-1, from payment 11."),
        ({"resume": 3}, "the projection that it continues does not agree with run 3"),
    ],
)
def test_a_repeat_says_whether_it_gives_what_was_stored(release, db, again, warning):
    with closing(sqlite3.connect(db)) as file, file:
        file.execute(
            "UPDATE ledger_rows SET interest_cents = interest_cents + 1 WHERE run_id = 3 AND payment = 11"
        )
    warnings = [note for note in api.replay(**again).attrs["notes"] if "agree" in note]
    assert [warning in note for note in warnings] == ([True] if warning else [])
    assert not any("agree" in note for note in api.replay(run=int(api.runs()["run"].max())).attrs["notes"])


def test_its_functions_flags_and_columns_remain(release, db):
    today = freeze.interface() | {"columns": freeze.columns(release, db)}
    for part, recorded in json.loads((release / "interface.json").read_text()).items():
        for name, words in recorded.items():
            if part == "positional":
                assert today[part][name][: len(words.split())] == words.split(), name
            else:
                assert set(words.split()) <= set(today[part][name]), (part, name)
