"""Finds the database, and opens transactions on it once it is known to be surveil's and up to date."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from surveil.core import shipped
from surveil.core.credentials import URL_FORM, is_connection_string
from surveil.core.errors import InputError, SurveilError
from surveil.core.phrases import Phrase, phrase
from surveil.store import sqlite_file, tables

# Code outside the store takes `Connection` from here, so that it need not import SQLAlchemy.
__all__ = ["Connection", "Database", "locate", "reading", "writing"]

Database = str | os.PathLike[str] | None
"""A path or a URL. None means $SURVEIL_DB, or else surveil.db in the working folder."""

LOCK_WAIT_SECONDS = 30
_WRITER_LOCK = 0x5355525645494C  # PostgreSQL advisory lock; "SURVEIL" in ASCII.
_OPEN: ContextVar[Connection | None] = ContextVar("open_connection", default=None)
_ANOTHER = phrase("give another {@db}")


@contextmanager
def writing(db: Database) -> Iterator[Connection]:
    """One transaction, with other writers kept waiting. Creates or upgrades the tables as part of it."""
    url = locate(db)
    if (file := _file_of(url)) and not file.parent.is_dir():
        raise InputError(Phrase(f"the folder of {file} does not exist; create it, or ", _ANOTHER))
    with _transaction(url, write=True) as connection:
        if _revision(connection, url) != tables.REVISION:
            _upgrade(connection)
        yield connection
    if file:
        # The mode cannot change inside a transaction, and it takes one to see that the file is surveil's own.
        sqlite_file.log_ahead(file)


@contextmanager
def reading(db: Database) -> Iterator[Connection]:
    """One consistent view. A database that does not exist yet reads as empty, and is not created."""
    url = locate(db)
    if (outer := _OPEN.get()) and outer.info.get("stands_for", outer.engine.url) == url:
        # A second connection would queue behind a writer that is itself waiting for the first.
        yield outer
        return
    file = _file_of(url)
    revision = None
    if file is None or file.exists():
        with _transaction(url, write=False) as connection:
            if (revision := _revision(connection, url)) == tables.REVISION:
                yield connection
                return
    if revision is None:
        with _transaction(URL.create("sqlite", database=":memory:"), write=False) as in_memory:
            tables.metadata.create_all(in_memory)
            in_memory.info["stands_for"] = url
            yield in_memory
    elif file and not sqlite_file.is_writable(file):
        with TemporaryDirectory() as folder, reading(shutil.copyfile(file, Path(folder, file.name))) as copy:
            copy.info["stands_for"] = url  # The file itself cannot be upgraded.
            yield copy
    else:
        with writing(db):  # Upgrades the tables.
            pass
        with _transaction(url, write=False) as connection:
            yield connection


def locate(db: Database) -> URL:
    """Return the URL of an SQLite file or a PostgreSQL database. Any other kind is refused."""
    given = os.fspath(db or os.environ.get("SURVEIL_DB") or "surveil.db")
    if "://" not in given:
        if is_connection_string(given) and not os.path.isfile(given):  # noqa: PTH113  (Path's can raise)
            raise InputError(URL_FORM)
        return URL.create("sqlite", database=str(Path(given).expanduser()))
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        raise InputError(URL_FORM) from None
    # A bare @ in a password pushes the rest of it into the host or the name, which messages would show.
    is_whole = "@" not in f"{url.host}{url.database}"
    if url.get_backend_name() in ("postgres", "postgresql") and is_whole:
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise InputError(URL_FORM)
    return url


def database_name(connection: Connection) -> str:
    """Name the database that was looked in, for a message about what it lacks, and say if there is no such file."""
    url = connection.info.get("stands_for", connection.engine.url)
    if file := _file_of(url):
        return str(file.absolute()) + ("" if file.exists() else " (which does not exist)")
    return _label(url)


def _file_of(url: URL) -> Path | None:
    """Return an SQLite database's file, or None for a server."""
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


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
    if file := _file_of(url):
        arguments: dict[str, Any] = {"creator": partial(sqlite_file.connect, file, write, LOCK_WAIT_SECONDS)}
        opening = ["PRAGMA foreign_keys = ON", "BEGIN IMMEDIATE" if write else "BEGIN"]
    else:
        arguments = {"connect_args": {} if "connect_timeout" in url.query else {"connect_timeout": 10}}
        opening = ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"]
        if write:
            timeout = f"SET LOCAL lock_timeout = '{LOCK_WAIT_SECONDS}s'"
            opening = [timeout, f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})"]
    try:
        engine = create_engine(url, poolclass=NullPool, hide_parameters=True, **arguments)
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
        raise InputError(
            Phrase(_label(url), " holds another program's tables and was left alone; ", _ANOTHER)
        )
    if revision > tables.REVISION:
        raise InputError(f"{_label(url)} was written by a newer surveil and was left alone; upgrade surveil")
    return revision


def _upgrade(connection: Connection, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped.MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


def _explain(error: DBAPIError, url: URL) -> SurveilError:
    """Say what went wrong and what to do. The transaction has been rolled back."""
    name, cause = _label(url), _without_secrets(str(error.orig).strip().partition("\n")[0], url)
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


def _label(url: URL) -> str:
    """Name the database for a message, without its password or its query, which may hold another."""
    if file := _file_of(url):
        return str(file)
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)


def _without_secrets(text: str, url: URL) -> str:
    """Blank out the URL's passwords in a driver's message."""
    in_query = [url.normalized_query.get(key, [None])[0] for key in ("password", "sslpassword")]
    for secret in filter(None, [url.password, *in_query]):
        text = text.replace(str(secret), "***")
    return text
