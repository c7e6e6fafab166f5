"""Opens zip and gzip files, within a limit on what they expand to."""

import gzip
import io
import lzma
import zipfile
import zlib
from pathlib import PurePosixPath

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.raw.faults import refusal

ZIP = b"PK\x03\x04"
GZIP = b"\x1f\x8b"
WORKBOOK_MEMBER = "[Content_Types].xml"
"""A zip that holds this is an Excel workbook, and no archive."""
_DAMAGED = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, ValueError, RuntimeError)
_EXTRAS = (".", "readme", "thumbs.db")


def unpack(raw: bytes, file: str) -> bytes:
    """Return the one file inside a zip or gzip. A workbook, or anything else, comes back as it is."""
    try:
        if raw.startswith(GZIP):
            raw = _gunzip(raw, file)
        for _ in range(2):  # A zipped workbook is a zip within a zip.
            if not raw.startswith(ZIP):
                return raw
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                # zipfile reads no more than a member's stated size, so the stated sizes can be trusted.
                check_expansion(sum(member.file_size for member in archive.infolist()), file)
                if WORKBOOK_MEMBER in archive.namelist():
                    return raw
                member = _only_member(archive, file)
                with archive.open(member) as stream:
                    raw = stream.read(member.file_size)
    except InputError:
        raise
    except _DAMAGED:
        raise refusal("is damaged, cut short or encrypted; get or save it again", file) from None
    raise refusal("is an archive of archives; unpack it", file)


def check_expansion(size: int, file: str) -> None:
    """Refuse a compressed file that holds too many bytes."""
    if size > limits.TABLE_BYTES:
        raise refusal(f"expands past the limit of {limits.TABLE_BYTES / 1e6:g} MB", file)


def _gunzip(raw: bytes, file: str) -> bytes:
    # Measured first and not kept, so that a refusal needs no memory.
    with gzip.open(io.BytesIO(raw)) as stream:
        while stream.read(1 << 20):
            check_expansion(stream.tell(), file)
    return gzip.decompress(raw)


def _only_member(archive: zipfile.ZipFile, file: str) -> zipfile.ZipInfo:
    """Return the archive's one file, apart from those that an operating system or a publisher adds."""
    files = [member for member in archive.infolist() if not member.is_dir()]
    members = [each for each in files if not PurePosixPath(each.filename).name.lower().startswith(_EXTRAS)]
    if len(members) != 1:
        raise refusal(f"holds {len(members)} files; unpack it and give the one to read", file)
    return members[0]
