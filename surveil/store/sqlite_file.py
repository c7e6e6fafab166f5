"""Opens an SQLite file in write-ahead mode, in which no reader holds up a writer.

In that mode even a reader makes two files beside the database, a log and its index, and the last to close it removes
them. A reader that cannot make them, or could not remove them, reads the database without them.
"""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path


class _Unlocked(sqlite3.Connection):
    """A reader that takes no lock, and so checks at its end that nobody wrote meanwhile."""

    def __init__(self, file: Path) -> None:
        self._file, self._written = file, file.stat().st_mtime_ns
        super().__init__(f"{file.resolve().as_uri()}?immutable=1", uri=True, isolation_level=None)

    def commit(self) -> None:
        super().commit()
        if self._file.stat().st_mtime_ns != self._written:
            raise sqlite3.OperationalError("another program changed it while it was being read")


def connect(file: Path, write: bool, wait_seconds: float) -> sqlite3.Connection:
    """Return a connection on which the caller begins each transaction.

    Left to itself, the driver would commit before a change to the tables, and begin only at the first write.
    """
    if file.is_file() and not is_writable(file):
        if write:
            refusal = sqlite3.OperationalError("it or its folder is read-only")
            refusal.sqlite_errorcode = sqlite3.SQLITE_READONLY
            raise refusal
        if _is_whole(file):
            return _Unlocked(file)
    connection = sqlite3.connect(file, timeout=wait_seconds, isolation_level=None)
    try:
        connection.execute("PRAGMA schema_version")  # The first read is what makes the two files.
    except sqlite3.Error as error:
        connection.close()
        disk_is_full = error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
        if write or not (disk_is_full and _is_whole(file)):
            raise
        return _Unlocked(file)
    return connection


def is_writable(file: Path) -> bool:
    """Whether this user may change the file, and make its log beside it."""
    return os.access(file, os.W_OK) and os.access(file.parent, os.W_OK)


def _is_whole(file: Path) -> bool:
    """Whether the file holds the database by itself, with no change waiting in a log beside it."""
    logs = [Path(f"{file.resolve()}-{suffix}") for suffix in ("wal", "journal")]
    return not any(log.exists() and log.stat().st_size for log in logs)


def log_ahead(file: Path) -> None:
    """Put a file in write-ahead mode, which it then keeps. If another program has it just now, leave it as it is."""
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(file, timeout=0)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
