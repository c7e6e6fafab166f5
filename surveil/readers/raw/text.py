"""Turns a file's bytes into text."""

import codecs
import io
import re
import unicodedata
from pathlib import Path

from surveil.readers.raw.faults import refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CP1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}


def read_text(path: Path, limit: int) -> str:
    """Read a text file of at most `limit` bytes, as `decode` does."""
    return decode(read_bytes(path, limit), str(path))


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a file or a pipe of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            content = io.BytesIO()
            # read(limit) would reserve the whole limit, even for a small file.
            while not too_large and (block := file.read(1 << 20)):
                content.write(block)
                too_large = content.tell() > limit
    except (OSError, ValueError) as error:
        why = error.strerror if isinstance(error, OSError) else "not a file name"
        raise refusal(f"cannot be read: {why}", path) from None
    if too_large:
        raise refusal(f"is larger than the limit of {limit / 1e6:g} MB", path)
    return content.getvalue()


def decode(raw: bytes, file: str) -> str:
    """Decode UTF-8, UTF-16 (marked or not) or Windows-1252, with plain line ends, spaces and accents."""
    encoding = _declared_encoding(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            message = f"starts as {encoding.upper()} but is damaged or cut short; save it again"
            raise refusal(message, file) from None
        # Byte by byte, so that one Windows letter pasted into a UTF-8 file does not garble the others.
        text = raw.decode(encoding, errors="surrogateescape").translate(_CP1252)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise refusal("holds a zero byte, so is not plain text; save it as UTF-8", file, line)
    return plain_letters(text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def folded(text: str) -> str:
    """Reduce a header or a word to its letters and digits, in lower case, so that its spellings compare equal."""
    return re.sub(r"[\W_]+", "", text.casefold())


def plain_letters(text: str) -> str:
    """Make text that looks the same be the same: accents joined to their letters, and no no-break spaces."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


def _declared_encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows itself by the zero half of each Latin letter.
    even, odd = raw[0:1000:2], raw[1:1000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return "utf-8"
