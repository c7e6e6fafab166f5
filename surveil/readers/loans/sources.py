"""Finds the files inside a download, and reads each in blocks of whole lines."""

import codecs
import gzip
import io
import lzma
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple, cast

from surveil.readers.raw.archives import GZIP, WORKBOOK_MEMBER, ZIP
from surveil.readers.raw.faults import refusal

BLOCK_BYTES = 4 << 20
_HEAD_BYTES = 1 << 16
_LONGEST_LINE = 1 << 16
_DEEPEST = 3
_MOST_EXPANSION = 200
"""Times its size, for an archive that holds over `_ANY_EXPANSION_BYTES`."""
_ANY_EXPANSION_BYTES = 50_000_000
_DAMAGED = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError)
_PAPERWORK = (".pdf", ".doc", ".docx", ".htm", ".html", ".md", ".db")


class ByteSource(NamedTuple):
    """A file, a member of an archive, or a DataFrame written out. `size` is in the bytes that `open` gives."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    first_line: int = 1
    """The number that faults give its first line. A DataFrame's rows count from 0."""


def find_sources(path: Path, stack: ExitStack) -> Iterator[ByteSource]:
    """Yield the file itself, or a zip's members at any depth. They can be opened until `stack` closes.

    A pipe gives nothing, since it can be read only once, and so only as a tape with a header.
    """
    with _reporting(str(path)):
        if path.is_fifo():
            return
        yield from _expand(ByteSource(str(path), path.stat().st_size, lambda: path.open("rb")), stack, 0)


def _expand(source: ByteSource, stack: ExitStack, depth: int) -> Iterator[ByteSource]:
    with source.open() as stream:
        is_zip = stream.read(len(ZIP)) == ZIP
    if not is_zip:
        yield source
        return
    if depth == _DEEPEST:
        raise refusal("is inside too many archives; unpack it", source.name)
    stream = stack.enter_context(source.open())
    if depth:  # Every seek in a compressed member starts again from its first byte.
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(stream, copy)
        stream = copy
    archive = stack.enter_context(zipfile.ZipFile(stream))
    if WORKBOOK_MEMBER in archive.namelist():
        yield source
        return
    _check_expansion(sum(member.file_size for member in archive.infolist()), source.size, source.name)
    for member in archive.infolist():
        name = PurePosixPath(member.filename).name.lower()
        if not (member.is_dir() or name.startswith((".", "readme")) or name.endswith(_PAPERWORK)):
            full_name = f"{source.name}/{member.filename}"
            inner = ByteSource(full_name, member.file_size, partial(archive.open, member))
            yield from _expand(inner, stack, depth + 1)


def _check_expansion(expanded: int, packed: int, name: str) -> None:
    if expanded > max(_ANY_EXPANSION_BYTES, _MOST_EXPANSION * packed):
        message = f"expands past the limit of {_MOST_EXPANSION} times its size; if it is sound, unpack it"
        raise refusal(message, name)


def first_lines(source: ByteSource) -> list[str]:
    """Return the lines at the start of a source."""
    with closing(_pieces(source, _HEAD_BYTES)) as pieces:  # type: ignore[type-var]
        head = next(pieces, (b"", 0))[0]
    lines = head.decode("latin-1").split("\n")
    return lines[:-1] if len(head) >= _HEAD_BYTES and len(lines) > 1 else lines


def read_blocks(source: ByteSource) -> Iterator[tuple[bytes, int]]:
    """Yield blocks that end in a line feed, each with how much of `source.size` has been read."""
    rest = b""
    expanded = 0
    for piece, done in _pieces(source, BLOCK_BYTES):
        expanded += len(piece)
        _check_expansion(expanded, done, source.name)
        cut = piece.rfind(b"\n") + 1
        if cut:
            yield b"".join((rest, memoryview(piece)[:cut])), done
        rest = piece[cut:] if cut else rest + piece
        if len(rest) > _LONGEST_LINE:
            raise refusal("has a line far longer than any loan's; download it again", source.name)
    if rest := rest.rstrip(b"\x00\x1a"):
        yield rest + b"\n", source.size


def _pieces(source: ByteSource, size: int) -> Iterator[tuple[bytes, int]]:
    """Yield pieces of about `size`, unzipped and in UTF-8, each with how much of `source.size` has been read."""
    with _reporting(source.name), source.open() as raw:
        stream = raw
        if _peek(raw).startswith(GZIP):
            stream = cast(IO[bytes], gzip.GzipFile(fileobj=raw))
        start = _peek(stream)
        if encoding := _unusual_encoding(start):
            text = io.TextIOWrapper(stream, encoding, errors="replace")
            while letters := text.read(size):
                yield letters.encode(), raw.tell()
            return
        if start.startswith(codecs.BOM_UTF8):
            stream.read(len(codecs.BOM_UTF8))
        while piece := stream.read(size):
            yield piece, raw.tell()


def _peek(stream: IO[bytes]) -> bytes:
    start = stream.read(4096)
    stream.seek(0)
    return start


def _unusual_encoding(start: bytes) -> str | None:
    """The agencies write ASCII with line feeds. Anything else was saved again, and takes a slower path."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[1:8:2] == bytes(4) or start[0:8:2] == bytes(4):
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig" if b"\r" in start and b"\n" not in start else None


@contextmanager
def _reporting(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGED:
        raise refusal("is damaged, cut short or encrypted; download it again", name) from None
    except OSError as error:
        raise refusal(f"cannot be read: {error.strerror or error}", name) from None
