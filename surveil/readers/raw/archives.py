"""Opens zip and tar archives and compressed files, within a limit on what they expand to."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import IO, TypeVar, cast

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.raw.faults import refusal

_Member = TypeVar("_Member")

ZIP = b"PK\x03\x04"
WORKBOOK_MEMBER = "[Content_Types].xml"
"""A zip that holds this is an Excel workbook, and no archive."""
DAMAGED = (
    zipfile.BadZipFile, gzip.BadGzipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, RuntimeError,
)  # fmt: skip
DEEPEST = 3
"""Archives within archives."""
_COMPRESSIONS = {rb"\x1f\x8b": gzip, rb"BZh[1-9]1AY&SY": bz2, rb"\xfd7zXZ\x00": lzma}
_EXTRAS = (".", "readme", "thumbs.db")


def unpack(raw: bytes, file: str) -> bytes:
    """Return the one file inside an archive or a compressed file. A workbook, or anything else, comes back as it is."""
    try:
        for _ in range(DEEPEST):
            raw = _decompress(raw, file)
            if is_tar(raw):
                with tarfile.TarFile(fileobj=io.BytesIO(raw)) as tar:
                    files = tar_members(tar)
                    check_expansion(sum(each.size for each in files.values()), file)
                    raw = cast(IO[bytes], tar.extractfile(_only_member(files, file))).read()
            elif raw.startswith(ZIP):
                with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                    # zipfile reads no more than a member's stated size, so the stated sizes can be trusted.
                    check_expansion(sum(member.file_size for member in archive.infolist()), file)
                    if WORKBOOK_MEMBER in archive.namelist():
                        return raw
                    members = {each.filename: each for each in archive.infolist() if not each.is_dir()}
                    member = _only_member(members, file)
                    with archive.open(member) as stream:
                        raw = stream.read(member.file_size)
            else:
                return raw
    except InputError:
        raise
    except (*DAMAGED, OSError, ValueError):
        raise refusal("is damaged, cut short or encrypted; get or save it again", file) from None
    raise refusal("is an archive of archives; unpack it", file)


def check_expansion(size: int, file: str) -> None:
    """Refuse a compressed file that holds too many bytes."""
    if size > limits.TABLE_BYTES:
        raise refusal(f"expands past the limit of {limits.TABLE_BYTES / 1e6:g} MB", file)


def decompressed(stream: IO[bytes]) -> IO[bytes]:
    """Return a reader of what a gzip, bzip2 or xz stream holds, or any other stream itself."""
    start = peek(stream)
    for mark, library in _COMPRESSIONS.items():
        if re.match(mark, start):
            return cast(IO[bytes], library.open(stream))
    return stream


def peek(stream: IO[bytes]) -> bytes:
    """Return a stream's first bytes, and leave it at its start."""
    start = stream.read(4096)
    stream.seek(0)
    return start


def is_tar(start: bytes) -> bool:
    """Whether these are a tar archive's first bytes. The oldest form has no mark but its header's checksum."""
    try:
        tarfile.TarInfo.frombuf(start[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except tarfile.HeaderError:
        return start[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in start[:257]
    return True


def tar_members(tar: tarfile.TarFile) -> dict[str, tarfile.TarInfo]:
    """Return an archive's files by name. Of two with one name the later is the current one, as on unpacking."""
    members = {member.name.removeprefix("./"): member for member in tar if member.isfile()}
    # tarfile takes a damaged or missing header for the end, which would lose the later members in silence.
    stream = cast(IO[bytes], tar.fileobj)
    stream.seek(tar.offset)
    if stream.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
        raise tarfile.ReadError("no block marks the end")
    return members


def _decompress(raw: bytes, file: str) -> bytes:
    packed = io.BytesIO(raw)
    if (stream := decompressed(packed)) is packed:
        return raw
    with stream:
        # Measured first and not kept, so that a refusal needs no memory.
        while stream.read(1 << 20):
            check_expansion(stream.tell(), file)
        stream.seek(0)
        return stream.read()


def _only_member(files: Mapping[str, _Member], file: str) -> _Member:
    """Return the archive's one file, apart from those that an operating system or a publisher adds."""
    names = [name for name in files if not PurePosixPath(name).name.lower().startswith(_EXTRAS)]
    if len(names) != 1:
        raise refusal(f"holds {len(names)} files; unpack it and give the one to read", file)
    return files[names[0]]
