"""Writes an agency's file that pandas has read back into text, so that the one scanner reads both.

pandas drops leading zeros, and turns a code into a float where its column has blanks. A whole float is written
without its point, and `codes` reads months and codes with or without their zeros. A loan's ID cannot be
restored, since its length is not known, and keeps the digits that are left.
"""

import csv
import io
import warnings
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.readers.loans.recognition import is_agency_file, layout_like, looks_like_data
from surveil.readers.loans.sources import ByteSource
from surveil.readers.raw.archives import unpack
from surveil.readers.raw.faults import LABELS_LINE, refusal
from surveil.readers.raw.sources import Given, Source
from surveil.readers.raw.text import read_bytes
from surveil.readers.tables.frames import frame_of, frame_rows, plain_cell

_ROWS_TRIED = 20
_HOW_TO_READ = "read an agency's file with `pd.read_csv(file, sep='|', header=None, dtype=str)`"


def frame_sources(given: Given, rows: int | None = None) -> list[ByteSource]:
    """Return the text of a frame whose columns are numbered, or of its first `rows`.

    A frame with named columns gives nothing, unless it holds an agency's monthly file, which no tape can.
    """
    frame = frame_of(given)
    labels = [str(label) for label in frame.columns]
    top = [*labels, *map(str, frame.head(1).to_numpy().flat)]
    if any(looks_like_data(cell.split("|")) for cell in top):
        raise refusal(f"has not been split into fields; {_HOW_TO_READ}", given)
    if not any(frame.columns.equals(pd.RangeIndex(first, first + len(labels))) for first in (0, 1)):
        if looks_like_data(labels):
            raise refusal(f"has a loan for its header, or lacks some fields; {_HOW_TO_READ}", given)
        if not is_agency_file(_written(given, frame.head(_ROWS_TRIED), labels)):
            return []
        return [_written(given, frame.iloc[:rows], labels)]
    return [_written(given, frame.iloc[:rows])]


def refuse_agency_workbook(source: Source) -> None:
    """Name the true fault of a workbook that could not be read as a tape, if it holds an agency's rows."""
    if isinstance(source, Given) or not source.is_file():
        return
    try:
        raw = unpack(read_bytes(source, limits.TABLE_BYTES), str(source))
        with warnings.catch_warnings(action="ignore"):
            top = pd.read_excel(io.BytesIO(raw), header=None, nrows=1, engine="openpyxl")
    except Exception:  # It is no workbook, or a bad one, and the tape's reader has said so.
        return
    if any(layout_like(list(row)) for row in frame_rows(top, _field)):
        raise refusal("is an agency's loan file saved as a workbook; give it as downloaded", source) from None


def _written(given: Given, frame: pd.DataFrame, header: list[str] | None = None) -> ByteSource:
    """With a header the text is a CSV, which has to show more than a file of pipes to pass for an agency's."""
    rows = frame_rows(frame, _field)
    if header:
        lines = io.StringIO()
        csv.writer(lines, lineterminator="\n").writerows(chain([header], rows))
        text = lines.getvalue().encode(errors="replace")
    else:
        text = b"".join(("|".join(row) + "\n").encode(errors="replace") for row in rows)
    return ByteSource(str(given), len(text), lambda: io.BytesIO(text), LABELS_LINE if header else 0)


def _field(value: Any) -> str:
    cell = plain_cell(value)
    return np.format_float_positional(cell, trim="-") if isinstance(cell, float) else str(cell)
