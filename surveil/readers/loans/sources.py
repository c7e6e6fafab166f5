"""Finds the files inside a download, and reads each in blocks of whole lines."""

import codecs
import io
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from surveil.readers.loans.resaved import Resaved
from surveil.readers.raw.archives import (
    DAMAGED,
    DEEPEST,
    WORKBOOK_MEMBER,
    ZIP,
    decompressed,
    is_tar,
    peek,
    tar_members,
)
from surveil.readers.raw.faults import refusal

BLOCK_BYTES = 4 << 20
_HEAD_BYTES = 1 << 16
_LONGEST_LINE = 1 << 16
_MOST_EXPANSION = 200
"""Times its size, for an archive that holds over `_ANY_EXPANSION_BYTES`."""
_ANY_EXPANSION_BYTES = 50_000_000
_PAPERWORK = (".pdf", ".doc", ".docx", ".htm", ".html", ".md")


class ByteSource(NamedTuple):
    """A file, a member of an archive, or a DataFrame written out. `size` is in the bytes that `open` gives."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    first_line: int = 1
    """The number that faults give its first line. A DataFrame's rows count from 0."""
    resaved: Resaved | None = None
    """How to restore its lines, if they are not as an agency writes them."""


def find_sources(path: Path, stack: ExitStack, passed_over: list[str] | None = None) -> Iterator[ByteSource]:
    """Yield the file itself, or an archive's members at any depth. They can be opened until `stack` closes.

    The names of documents that are packed with the data go to `passed_over`. A pipe gives nothing, since it can be
    read only once, and so only as a tape with a header.
    """

    def expand(source: ByteSource, depth: int) -> Iterator[ByteSource]:
        if (members := _members(source, stack, depth)) is None:
            yield source
        for member in members or ():
            name = PurePosixPath(member.name).name.lower()
            if name.startswith(".") or name.endswith(".db"):  # An operating system's own files.
                continue
            if not (name.startswith("readme") or name.endswith(_PAPERWORK)):
                yield from expand(member, depth + 1)
            elif passed_over is not None:
                passed_over.append(member.name)

    with _reporting(str(path)):
        if not path.is_fifo():
            yield from expand(ByteSource(str(path), path.stat().st_size, lambda: path.open("rb")), 0)


def _members(source: ByteSource, stack: ExitStack, depth: int) -> list[ByteSource] | None:
    """Return the files in a zip or tar archive, or None if the source is neither."""
    with source.open() as raw:
        start = peek(decompressed(raw))
    if not (start.startswith(ZIP) or is_tar(start)):
        return None
    if depth == DEEPEST:
        raise refusal("is inside too many archives; unpack it", source.name)
    raw = stack.enter_context(source.open())
    stream = decompressed(raw)
    if depth or stream is not raw:  # Every seek in a compressed stream starts again from its first byte.
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        while piece := stream.read(BLOCK_BYTES):
            copy.write(piece)
            _check_expansion(copy.tell(), raw.tell(), source.name)
        copy.seek(0)
        stream = copy
    found: list[tuple[str, int, Callable[[], Any]]]
    if is_tar(start):
        tar = stack.enter_context(tarfile.TarFile(fileobj=stream))
        found = [(name, each.size, partial(tar.extractfile, each)) for name, each in tar_members(tar).items()]
    else:
        archive = stack.enter_context(zipfile.ZipFile(stream))
        if WORKBOOK_MEMBER in archive.namelist():
            return None
        files = [each for each in archive.infolist() if not each.is_dir()]
        found = [(each.filename, each.file_size, partial(archive.open, each)) for each in files]
    _check_expansion(sum(size for _, size, _ in found), source.size, source.name)
    return [ByteSource(f"{source.name}/{name}", size, opener) for name, size, opener in found]


def _check_expansion(expanded: int, packed: int, name: str) -> None:
    if expanded > max(_ANY_EXPANSION_BYTES, _MOST_EXPANSION * packed):
        message = f"expands past the limit of {_MOST_EXPANSION} times its size; if it is sound, unpack it"
        raise refusal(message, name)


def first_lines(source: ByteSource) -> bytes:
    """Return whole lines from the start of a source, as they were saved."""
    with closing(_pieces(source, _HEAD_BYTES)) as pieces:  # type: ignore[type-var]
        head = next(pieces, (b"", 0))[0]
    if len(head) >= _HEAD_BYTES:
        head = head.rpartition(b"\n")[0] or head
    return head.rstrip(b"\n") + b"\n"


def read_blocks(source: ByteSource) -> Iterator[tuple[bytes, int]]:
    """Yield blocks that end in a line feed, each with how much of `source.size` has been read."""
    rest = b""
    expanded = 0
    restore = source.resaved.restore if source.resaved else bytes
    for piece, done in _pieces(source, BLOCK_BYTES):
        expanded += len(piece)
        _check_expansion(expanded, done, source.name)
        cut = piece.rfind(b"\n") + 1
        if cut:
            yield restore(b"".join((rest, memoryview(piece)[:cut]))), done
        rest = piece[cut:] if cut else rest + piece
        if len(rest) > _LONGEST_LINE:
            raise refusal("has a line far longer than any loan's; download it again", source.name)
    if rest := rest.rstrip(b"\x00\x1a"):
        yield restore(rest + b"\n"), source.size


def _pieces(source: ByteSource, size: int) -> Iterator[tuple[bytes, int]]:
    """Yield pieces of about `size`, unzipped and in UTF-8, each with how much of `source.size` has been read."""
    with _reporting(source.name), source.open() as raw:
        stream = decompressed(raw)
        start = peek(stream)
        if encoding := _unusual_encoding(start):
            text = io.TextIOWrapper(stream, encoding, errors="replace")
            while letters := text.read(size):
                yield letters.encode(), raw.tell()
            return
        if start.startswith(codecs.BOM_UTF8):
            stream.read(len(codecs.BOM_UTF8))
        while piece := stream.read(size):
            yield piece, raw.tell()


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
    except DAMAGED:
        raise refusal("is damaged, cut short or encrypted; download it again", name) from None
    except OSError as error:
        raise refusal(f"cannot be read: {error.strerror or error}", name) from None
