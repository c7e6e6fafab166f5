"""Where the database is, and how to name it without its password."""

import os
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from surveil.core.errors import InputError
from surveil.core.phrases import phrase

Database = str | os.PathLike[str] | None
"""A path or a URL. None means $SURVEIL_DB, or else surveil.db in the working folder."""

# Never quotes the URL: in one that cannot be parsed, the password cannot be found and hidden.
_URL_FORM = phrase(
    "{@db} takes a file path or a URL such as postgresql://user:password@host:5432/name"
    " (write an @ in the password as %40)"
)


def locate(db: Database) -> URL:
    """Return the URL of an SQLite file or a PostgreSQL database. Any other kind is refused."""
    given = os.fspath(db or os.environ.get("SURVEIL_DB") or "surveil.db")
    if "://" not in given:
        if "@" in given and given.startswith("postgres"):
            raise InputError(_URL_FORM)
        return URL.create("sqlite", database=str(Path(given).expanduser()))
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        raise InputError(_URL_FORM) from None
    # A bare @ in a password pushes the rest of it into the host or the name, which messages would show.
    is_whole = "@" not in f"{url.host}{url.database}"
    if url.get_backend_name() in ("postgres", "postgresql") and is_whole:
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise InputError(_URL_FORM)
    return url


def file_of(url: URL) -> Path | None:
    """Return an SQLite database's file, or None for a server."""
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


def label(url: URL) -> str:
    """Name the database for a message, without its password or its query, which may hold another."""
    if file := file_of(url):
        return str(file)
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)


def without_secrets(text: str, url: URL) -> str:
    """Blank out the URL's passwords in a driver's message."""
    in_query = [url.normalized_query.get(key, [None])[0] for key in ("password", "sslpassword")]
    for secret in filter(None, [url.password, *in_query]):
        text = text.replace(str(secret), "***")
    return text
