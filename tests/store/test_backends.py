"""The store on SQLite and on PostgreSQL: the same results, migrations, crashes and rival writers."""

import signal

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from pandas.testing import assert_frame_equal
from sqlalchemy import inspect, make_url, text

from surveil import api
from surveil.api import InputError
from surveil.store import connection, tables
from surveil.store.connection import locate
from surveil.store.deals import save_deal
from tests import processes
from tests.shipped import DNA1, deal_file, library_deal

MONTHS = """month,pool_balance,credit_event_balance,losses,distressed_balance,M-1 factor,called
2026-03,22581151551.84,0,0,,0.9757281,no
2026-04,22480151551.84,1000000,300000,9000000,0.9635922,
"""


def raw(url):
    return connection._transaction(locate(url), write=True)


def at_first_revision(url):
    with raw(url) as open_:
        connection._upgrade(open_, "surveil_0001")
        save_deal(open_, library_deal())


def test_postgresql_gives_what_sqlite_gives(postgresql, db, tmp_path):
    files = {
        "months.csv": MONTHS,
        "tape.csv": "loan_id,balance,rate,remaining_term,state\n1,300000,6.5,350,NY\n2,200000,7,340,\n",
        "SOFR.csv": "observation_date,SOFR\n2026-03-02,3.5\n2026-04-01,3.25\n",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)

    def everything(url):
        yield api.load([deal_file(), *(tmp_path / name for name in files)], deal=DNA1, db=url)
        yield api.load([deal_file(), *(tmp_path / name for name in files)], deal=DNA1, db=url)
        yield api.tie_out(DNA1, db=url)
        yield api.replay(DNA1, scenario="crisis", stop_after=50, db=url)
        yield api.replay(resume=2, db=url)
        yield from (
            read(2, db=url) for read in (api.ledger, api.triggers, api.breaches, api.events, api.payments)
        )
        yield api.value(db=url)
        yield api.price(DNA1, model="jump", paths=20, seed=2**63 - 1, db=url)
        yield from (api.risk(table=table, db=url) for table in ("tests", "fans", "distributions", "figures"))
        yield api.replay(DNA1, model="transition", stop_after=20, db=url)
        yield from (read(db=url) for read in (api.payments, api.events))
        yield api.watch(db=url)
        yield api.withdraw(DNA1, from_month="2026-04", tapes=True, db=url)
        yield api.reported(DNA1, versions=True, db=url).drop(columns="loaded_at")
        yield api.delete(2, db=url).drop(columns="created_at")
        yield api.runs(db=url).drop(columns="created_at")
        yield api.deals(db=url)

    for ours, theirs in zip(everything(db), everything(postgresql), strict=True):
        assert_frame_equal(ours, theirs, check_exact=True)


def test_an_old_database_is_upgraded_whole_to_the_declared_tables(store):
    at_first_revision(store)
    assert api.deals()["deal"].tolist() == [DNA1]
    with connection.reading(store) as open_:
        assert compare_metadata(MigrationContext.configure(open_), tables.metadata) == []
    assert api.load(deal_file())["status"].tolist() == ["unchanged"]


def test_killed_during_a_migration(store):
    at_first_revision(store)
    assert (
        processes.run("deals", processes.signalled_at("CREATE TABLE price_tests")).returncode
        == -signal.SIGKILL
    )
    with raw(store) as open_:
        assert open_.scalar(text("SELECT version_num FROM alembic_version")) == "surveil_0001"
        assert "loads" not in inspect(open_).get_table_names()
    assert api.deals()["deal"].tolist() == [DNA1]


def test_killed_during_a_load(store):
    line = f"load {deal_file()} {deal_file('STACR-2026-DNA2')}"
    assert (
        processes.run(line, processes.signalled_at("INSERT INTO classes", count=2)).returncode
        == -signal.SIGKILL
    )
    assert api.deals().empty
    assert api.load(deal_file())["status"].tolist() == ["new"]


@pytest.mark.parametrize(("sent", "status"), [("SIGKILL", -signal.SIGKILL), ("SIGINT", 1)])
def test_killed_or_interrupted_during_a_replay(store, sent, status):
    api.load(deal_file())
    api.replay(DNA1, stop_after=3)
    before = api.ledger()
    result = processes.run("replay 2026-dna1", processes.signalled_at("INSERT INTO test_results", sent))
    assert (result.returncode, "Interrupted" in result.stderr) == (status, sent == "SIGINT")
    assert api.runs()["run"].tolist() == [1]
    assert api.ledger().equals(before)
    with connection.reading(store) as open_:
        assert open_.scalar(text("SELECT COUNT(*) FROM ledger_rows")) == len(before)


def test_writers_at_once_on_a_new_database_take_turns(store):
    script = f"""
from surveil import api
api.load({str(deal_file())!r})
for _ in range(3):
    api.replay("2026-dna1", cpr=10, stop_after=24)
"""
    results = [processes.finish(process) for process in [processes.start("runs", script) for _ in range(3)]]
    assert [result.returncode for result in results] == [0, 0, 0]
    assert api.deals()["version"].tolist() == [1]
    assert api.runs()["run"].tolist() == list(range(1, 10))
    assert {len(api.ledger(run)) for run in range(1, 10)} == {24 * 12}


def test_a_locked_database_says_so_after_a_wait(store):
    api.load(deal_file())
    impatient = "from surveil.store import connection; connection.LOCK_WAIT_SECONDS = 1"
    with connection.writing(store):
        result = processes.run(f"load {deal_file('STACR-2026-DNA2')}", impatient)
    assert result.returncode == 1
    assert "locked by another program" in result.stderr
    assert len(api.deals()) == 1


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        (["CREATE TABLE deals (id INTEGER)"], "another program's tables"),
        (
            [
                "CREATE TABLE alembic_version (version_num TEXT)",
                "INSERT INTO alembic_version VALUES ('4f2a')",
            ],
            "another program's",
        ),
        (
            [
                "CREATE TABLE alembic_version (version_num TEXT)",
                "INSERT INTO alembic_version VALUES ('surveil_9000')",
            ],
            "upgrade surveil",
        ),
    ],
)
def test_a_foreign_or_newer_database_is_left_alone(store, statements, message):
    with raw(store) as open_:
        for statement in statements:
            open_.exec_driver_sql(statement)
    for attempt in (api.deals, lambda: api.load(deal_file())):
        with pytest.raises(InputError, match=message):
            attempt()
    with raw(store) as open_:
        assert len(inspect(open_).get_table_names()) == 1


def test_passwords_appear_in_no_message_and_no_stored_row(postgresql, surveil):
    url = make_url(postgresql)
    wrong = [
        url.set(password="wrong-hunter2"),
        url.set(database="no_such_database"),
        url.set(password=None, username="nobody", query={"password": "wrong-hunter2"}),
    ]
    for address in [
        *(each.render_as_string(hide_password=False) for each in wrong),
        "postgresql://me:hunter2@x@/y",
        "mysql://me:hunter2@/y",
    ]:
        result = surveil("deals --db", address)
        assert result.status in (1, 2)
        assert "hunter2" not in result.err
        assert not url.password or url.password not in result.err
    api.load(deal_file(), db=postgresql)
    api.replay(DNA1, stop_after=1, db=postgresql)
    with raw(postgresql) as open_:
        assert url.database not in str(
            [open_.execute(table.select()).all() for table in (tables.runs, tables.loads)]
        )
