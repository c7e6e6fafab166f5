"""Turns a file's bytes into text."""

import codecs
from pathlib import Path

from surveil.terms.errors import InputError, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: Path, limit: int) -> str:
    """Read a text file of at most `limit` bytes, as `decode` does."""
    return decode(read_bytes(path, limit), str(path))


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a file or a pipe of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            blocks: list[bytes] = []
            size = 0
            # read(limit) would reserve the whole limit, even for a small file.
            while not too_large and (block := file.read(1 << 20)):
                blocks.append(block)
                size += len(block)
                too_large = size > limit
    except (OSError, ValueError) as error:
        why = error.strerror if isinstance(error, OSError) else "not a file name"
        raise InputError(Problem(f"cannot be read: {why}", str(path))) from None
    if too_large:
        raise InputError(Problem(f"is larger than the limit of {limit / 1e6:g} MB", str(path)))
    return b"".join(blocks)


def decode(raw: bytes, file: str) -> str:
    """Decode UTF-8, UTF-16 (marked or not) or Windows-1252, and make every line end a plain one."""
    encoding = _declared_encoding(raw)
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            message = f"starts as {encoding.upper()} but is damaged or cut short; save it again"
            raise InputError(Problem(message, file)) from None
        text = raw.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(Problem("is not a text file; save it as UTF-8 text", file))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _declared_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows itself by the zero half of each Latin letter.
    even, odd = raw[:1000:2], raw[1:1000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return None
