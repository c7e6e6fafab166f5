"""Prints or saves a command's table."""

import codecs
import io
import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from surveil.cli.console import say
from surveil.core.errors import InputError, SurveilError
from surveil.core.notes import NOTES_ABOVE

if TYPE_CHECKING:
    from pandas import DataFrame

Frame: TypeAlias = "DataFrame"
"""A table, for annotations. Importing pandas to name it would slow even --help."""

_SUFFIXES = {".csv": "csv", ".json": "json", ".xlsx": "xlsx"}


@dataclass(frozen=True)
class View:
    """A table as a person reads it."""

    frame: Frame
    title: str = ""
    decimals: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    """What a command made. CSV, JSON and Excel get all of `frame`; the table format gets `views`."""

    frame: Frame
    views: Callable[[], Iterable[View]] | None = None
    status: int = 0
    """The exit status, once the table is out."""


def brief(frame: Frame, without: Sequence[str] = (), **decimals: int) -> Result:
    """A result whose table format leaves out some columns, and those that the notes give."""
    shown = frame.drop(columns=["run", "estimated", *without], errors="ignore")
    return Result(frame, lambda: [View(shown, decimals=decimals)])


def choose_format(form: str | None, out: Path | None) -> str:
    """Settle the format, and check the output file, before the command does any work."""
    if out is None:
        return form or "table"
    from surveil.report.files import check_writable

    check_writable(out)
    implied = _SUFFIXES.get(out.suffix.lower())
    if out.suffix.lower() == ".xls":
        raise InputError(f"name the workbook {out.with_suffix('.xlsx')}")
    return "xlsx" if implied == "xlsx" else form or implied or "table"


def emit(result: Result | str, form: str, out: Path | None) -> None:
    """Write a result, or plain text, to stdout or a file. Notes join a text table and otherwise go to stderr."""
    from surveil.report.files import replacing

    if isinstance(result, str):
        text = result
        if form != "table":
            say(f"warning: this is YAML, and has no {form} form")
    elif form == "table":
        text = _as_text(result, terminal=out is None and sys.stdout.isatty())
    else:
        from surveil.report import export

        notes = result.frame.attrs.get("notes", [])
        for note in notes:
            say(note)
        if out and form == "xlsx":
            with replacing(out) as file:
                export.write_workbook(file, {"table": result.frame}, notes)
            return
        text = export.to_csv(result.frame) if form == "csv" else export.to_json(result.frame)
    if out is None:
        _print(_for_stdout(text, "yaml" if isinstance(result, str) else form))
    else:
        with replacing(out) as file:
            file.write(text.encode())


def _for_stdout(text: str, form: str) -> str:
    """Fit text to stdout's encoding. What a program may read back keeps every name; a table shows escapes."""
    encoding = sys.stdout.encoding or "utf-8"
    if form == "yaml" and not codecs.lookup(encoding).name.startswith("utf"):
        from surveil.report.encodings import ascii_yaml

        return ascii_yaml(text)
    fitted = text.encode(encoding, "backslashreplace").decode(encoding)
    if form == "csv" and fitted != text and isinstance(sys.stdout, io.TextIOWrapper):
        say(f"warning: {encoding} cannot hold every name, so this CSV is in UTF-8")
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        return text
    return fitted


def _print(text: str) -> None:
    """Write to stdout. A reader that has seen enough, as `head` has, is no fault."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again as it exits, which would fail again, loudly.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise SurveilError(f"the output is incomplete: {error.strerror}. Send it elsewhere.") from None


def _as_text(result: Result, terminal: bool) -> str:
    from surveil.report.text import printable, to_text

    width = shutil.get_terminal_size((120, 24)).columns if terminal else 120
    colour = terminal and "NO_COLOR" not in os.environ

    def wrapped(notes: Sequence[str]) -> str:
        wrapper = textwrap.TextWrapper(width, subsequent_indent="  ", break_on_hyphens=False)
        return "".join(wrapper.fill(printable(note)) + "\n" for note in notes)

    notes = result.frame.attrs.get("notes", [])
    above = result.frame.attrs.get(NOTES_ABOVE, 1)
    parts = [wrapped(notes[:above])]
    for view in result.views() if result.views else [View(result.frame)]:
        table = to_text(view.frame, view.decimals, width, colour, fit=terminal) if len(view.frame) else ""
        parts.append(wrapped([view.title] if view.title else []) + table)
    return "\n".join(part for part in [*parts, wrapped(notes[above:])] if part)
