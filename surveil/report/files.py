"""Writes output files whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from typing import BinaryIO

from surveil.core.errors import InputError, Problem, SurveilError


def check_writable(path: Path) -> None:
    """Refuse an output path that cannot work, before any work is done."""
    if path.is_dir():
        raise InputError(Problem(f"{path} is a folder; give a file name", value=path))
    if not path.parent.is_dir():
        raise InputError(
            Problem(f"the folder of {path} does not exist; create it, or give another path", value=path)
        )
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(
            Problem(f"{path} may not be written; change its permissions, or give another path", value=path)
        )
    if path.is_file() and os.access(path, os.R_OK):
        with path.open("rb") as file:
            if file.read(16) == b"SQLite format 3\0":
                raise InputError(
                    Problem(
                        f"{path} is a database, which the output would replace; give another path", value=path
                    )
                )


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete. A device or pipe is written as is."""
    check_writable(path)
    direct = path.exists() and not path.is_file()
    target = path if direct else path.resolve()
    partial = target if direct else target.with_name(f".{target.name[:100]}.{token_hex(4)}.part")
    try:
        with partial.open("wb") as file:
            yield file
            if not direct:
                file.flush()
                os.fsync(file.fileno())
        if not direct:
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        advice = "Free some space, close the file in other programs, or give another path."
        raise SurveilError(f"{path} was not written: {error.strerror}. {advice}") from None
    finally:
        if not direct:
            with suppress(OSError):
                partial.unlink()


def check_destination(path: Path) -> None:
    """Refuse a path that cannot take a report, before any work is done."""
    check_writable(path)
    if path.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(
            Problem(f"a report is a page or a workbook: end the name {path} in .html or .xlsx", value=path)
        )
