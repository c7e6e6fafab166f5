"""Turns a file's bytes into text."""

import codecs
from pathlib import Path

from surveil.terms.errors import InputError, Problem


def read_text(path: Path, limit: int) -> str:
    """Read a file of at most `limit` bytes as UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}", str(path))) from None
    if len(raw) > limit:
        raise InputError(Problem(f"is larger than the limit of {limit / 1e6:g} MB", str(path)))
    try:
        text = raw.decode(
            "utf-16" if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
        )
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
