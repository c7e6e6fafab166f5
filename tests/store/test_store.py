import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from surveil import api
from surveil.core import shipped
from surveil.store import outcomes, tables
from surveil.store.connection import writing
from tests.shipped import DNA1, deal_file


def sql(db, query):
    with closing(sqlite3.connect(db)) as connection:
        return connection.execute(query).fetchall()


def edited(tmp_path, *replacements):
    text = api.as_file(DNA1)
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    (path := tmp_path / "edited.yaml").write_text(text)
    return path


def test_the_migrations_build_the_declared_tables(db):
    assert ScriptDirectory(str(shipped.MIGRATIONS)).get_heads() == [tables.REVISION]
    with writing(db) as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_loading_the_same_terms_again_changes_nothing(loaded, tmp_path):
    before = loaded.read_bytes()
    assert api.load(deal_file())["status"].tolist() == ["unchanged"]
    assert api.load(edited(tmp_path))["status"].tolist() == ["unchanged"]
    assert loaded.read_bytes() == before


def test_changed_terms_are_a_new_version_and_old_runs_keep_theirs(loaded, tmp_path):
    api.replay(DNA1, cpr=10, index=4)
    assert api.load(edited(tmp_path, ("margin_pct: 0.85", "margin_pct: 2.0")))["version"].tolist() == [2]
    api.replay(DNA1, cpr=10, index=4)
    api.replay(run=1)
    assert [api.ledger(run, tranche="A-1")["coupon_pct"][0] for run in (1, 2, 3)] == [4.85, 6.0, 4.85]
    assert api.runs()["deal_version"].tolist() == [1, 2, 1]
    assert api.ledger(3).drop(columns="run").equals(api.ledger(1).drop(columns="run"))
    assert api.load(deal_file())["version"].tolist() == [3]


def test_an_edited_term_no_longer_counts_as_documented(loaded, tmp_path):
    api.load(edited(tmp_path, (f"name: {DNA1}", "name: MINE"), ("minimum_pct: 3.525", "minimum_pct: 4")))
    status = api.terms("mine").set_index("term")["status"]
    assert status["tests.credit_enhancement.minimum_pct"] == "given"
    assert status["tests.ssra.threshold_pct"] == "documented"
    assert "the credit enhancement test" not in api.replay("mine").attrs["notes"][-1]


def test_plain_sql_reads_a_run(loaded):
    api.replay(DNA1, scenario="crisis")
    assert sql(loaded, "SELECT DISTINCT typeof(closing_cents), typeof(payment) FROM ledger_rows") == [
        ("integer", "integer")
    ]
    assert sql(loaded, "SELECT SUM(opening_cents) FROM ledger_rows WHERE payment = 1") == [
        (22_781_151_551_84,)
    ]
    assert sql(
        loaded, "SELECT MAX(threshold_pct) FROM tests WHERE deal_id = 1 AND test = 'cumulative_loss'"
    ) == [(1.3,)]
    assert sql(loaded, "SELECT date FROM payments WHERE payment = 2") == [("2026-04-27",)]


def test_a_run_that_fails_part_way_leaves_nothing(loaded, monkeypatch):
    before = loaded.read_bytes()
    monkeypatch.setattr(outcomes, "_events", lambda events: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        api.replay(DNA1)
    assert loaded.read_bytes() == before


def test_a_deleted_run_leaves_no_rows_and_its_number_is_not_reused(loaded):
    api.replay(DNA1)
    api.delete(1)
    for table in ("runs", "run_deals", "payments", "ledger_rows", "test_results", "events"):
        assert sql(loaded, f"SELECT COUNT(*) FROM {table}") == [(0,)]
    assert api.replay(DNA1)["run"][0] == 2


def test_reading_does_not_create_a_database(db):
    assert api.deals().empty
    assert api.runs().empty
    assert not db.exists()


def test_a_runs_scenario_does_not_shadow_a_loaded_one(loaded, tmp_path):
    (path := tmp_path / "mine.yaml").write_text("cpr: 5\n")
    api.load(path)
    path.write_text("cpr: 50\n")
    api.replay(DNA1, scenario=path)
    assert "cpr: 5.0" in api.as_file("mine", kind="scenario")


def test_aliases_find_a_deal_and_a_class(loaded, tmp_path):
    api.load(edited(tmp_path, ("{name: M-1,", "{name: M-1, aliases: [000000AB1],")))
    api.replay("000000ab1")
    assert api.value(deal="000000AB1")["tranche"].tolist() == ["M-1"]
