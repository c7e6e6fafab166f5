import os
from secrets import token_hex

import pytest
from sqlalchemy import create_engine, make_url


@pytest.fixture
def postgresql():
    """The URL of a new, empty database on the server in $SURVEIL_TEST_POSTGRES."""
    if not (server := os.environ.get("SURVEIL_TEST_POSTGRES")):
        reason = "needs a PostgreSQL server; set SURVEIL_TEST_POSTGRES to its URL, as .ci/run does"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    url, name = make_url(server), f"surveil_test_{token_hex(6)}"
    engine = create_engine(url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request, db, monkeypatch):
    """Each kind of database in turn, empty, as the default of this process and its children."""
    url = f"sqlite:///{db}" if request.param == "sqlite" else request.getfixturevalue("postgresql")
    monkeypatch.setenv("SURVEIL_DB", url)
    return url
