"""Transactions on a database that is known to be surveil's and up to date."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, inspect, text
from sqlalchemy.exc import DBAPIError

from surveil.core import shipped
from surveil.core.errors import InputError, SurveilError
from surveil.core.phrases import Phrase, phrase
from surveil.store import tables
from surveil.store.location import Database, file_of, label, locate, without_secrets

# Code outside the store takes `Connection` from here, so that it need not import SQLAlchemy.
__all__ = ["Connection", "reading", "writing"]

LOCK_WAIT_SECONDS = 30
_WRITER_LOCK = 0x5355525645494C  # PostgreSQL advisory lock; "SURVEIL" in ASCII.
_OPEN: ContextVar[Connection | None] = ContextVar("open_connection", default=None)
_ANOTHER = phrase("give another {@db}")


@contextmanager
def writing(db: Database) -> Iterator[Connection]:
    """One transaction, with other writers kept waiting. Creates or upgrades the tables as part of it."""
    url = locate(db)
    if (file := file_of(url)) and not file.parent.is_dir():
        raise InputError(Phrase(f"the folder of {file} does not exist; create it, or ", _ANOTHER))
    with _transaction(url, write=True) as connection:
        if _revision(connection, url) != tables.REVISION:
            _upgrade(connection)
        yield connection


@contextmanager
def reading(db: Database) -> Iterator[Connection]:
    """One consistent view. A database that does not exist yet reads as empty, and is not created."""
    url = locate(db)
    if (outer := _OPEN.get()) and outer.engine.url == url:
        # A second connection would queue behind a writer that is itself waiting for the first.
        yield outer
        return
    file = file_of(url)
    revision = None
    if file is None or file.exists():
        with _transaction(url, write=False) as connection:
            if (revision := _revision(connection, url)) == tables.REVISION:
                yield connection
                return
    if revision is None:
        with _transaction(URL.create("sqlite"), write=False) as in_memory:
            tables.metadata.create_all(in_memory)
            yield in_memory
    else:
        with writing(db):  # Upgrades the tables.
            pass
        with _transaction(url, write=False) as connection:
            yield connection


@contextmanager
def _transaction(url: URL, write: bool) -> Iterator[Connection]:
    """Commit at the end of the block, or roll back and explain the database's error."""
    engine = _engine(url, write)
    try:
        with engine.begin() as connection:
            token = _OPEN.set(connection)
            try:
                yield connection
            finally:
                _OPEN.reset(token)
    except DBAPIError as error:
        raise _explain(error, url) from None
    finally:
        engine.dispose()


def _engine(url: URL, write: bool) -> Engine:
    """Return an engine whose transactions take the writer's lock as they begin, or else see one snapshot."""
    if file_of(url):
        # The driver would commit before DDL and begin only at the first write, so begin by hand.
        arguments: dict[str, Any] = {"timeout": LOCK_WAIT_SECONDS, "isolation_level": None}
        opening = ["PRAGMA foreign_keys = ON", "BEGIN IMMEDIATE" if write else "BEGIN"]
    else:
        arguments = {} if "connect_timeout" in url.query else {"connect_timeout": 10}
        opening = ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"]
        if write:
            timeout = f"SET LOCAL lock_timeout = '{LOCK_WAIT_SECONDS}s'"
            opening = [timeout, f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})"]
    try:
        engine = create_engine(url, poolclass=NullPool, connect_args=arguments, hide_parameters=True)
    except ImportError:
        raise SurveilError("PostgreSQL needs a driver: install surveil with its `postgres` extra") from None

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        for statement in opening:
            connection.exec_driver_sql(statement)

    return engine


def _revision(connection: Connection, url: URL) -> str | None:
    """Return the schema's revision, or None if there are no tables. Refuse another program's or a newer one."""
    names = inspect(connection).get_table_names()
    if not names:
        return None
    revision = ""
    if "alembic_version" in names:
        revision = str(connection.scalar(text("SELECT version_num FROM alembic_version")))
    if not revision.startswith("surveil_"):
        raise InputError(Phrase(label(url), " holds another program's tables and was left alone; ", _ANOTHER))
    if revision > tables.REVISION:
        raise InputError(f"{label(url)} was written by a newer surveil and was left alone; upgrade surveil")
    return revision


def _upgrade(connection: Connection, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped.MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


def _explain(error: DBAPIError, url: URL) -> SurveilError:
    """Say what went wrong and what to do. The transaction has been rolled back."""
    name, cause = label(url), without_secrets(str(error.orig).strip().partition("\n")[0], url)
    code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF  # The higher bits only refine the code.
    # PostgreSQL's code: 55P03 is a lock's timeout, and 53100 a full disk.
    state = getattr(error.orig, "sqlstate", None)
    if code == sqlite3.SQLITE_NOTADB:
        return InputError(Phrase(f"{name} is not a database and was left alone; ", _ANOTHER))
    if code == sqlite3.SQLITE_CORRUPT:
        return InputError(Phrase(f"{name} is damaged ({cause}); restore it from a backup, or ", _ANOTHER))
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED) or state == "55P03":
        why = f"is locked by another program, and stayed so for {LOCK_WAIT_SECONDS} s; close it or try again"
    elif code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR) or state == "53100":
        why = f"could not be written ({cause}); free some disk space and try again"
    elif code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
        why = Phrase(f"cannot be used ({cause}); check that it is a file that you may write, or ", _ANOTHER)
    else:
        why = phrase("gave an error ({cause}); check {@db} and that the database is reachable", cause=cause)
    return SurveilError(Phrase(name, " ", why, ". Nothing was changed."))
