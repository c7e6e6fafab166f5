"""Turns a saved JSON answer of FRED's or the New York Fed's API into the table that it holds."""

import json
from pathlib import Path

import pandas as pd

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Given
from surveil.readers.raw.text import read_text
from surveil.readers.series.fred import name_of_file


def table_of_answer(path: Path) -> Given | None:
    """Return the answer's rows under the file's name, or None if the file is any other JSON, or none."""
    try:
        answer = json.loads(read_text(path, limits.TABLE_BYTES))
    except (InputError, ValueError, RecursionError):
        return None
    rows = answer.get("observations", answer.get("refRates")) if isinstance(answer, dict) else None
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        return None
    if not rows:
        raise refusal("has no observations; ask for a longer period", path)
    if answer.get("units", "lin") != "lin":
        raise refusal(f"is in the units {quoted(answer['units'])}; ask FRED for the levels, `lin`", path)
    if isinstance(count := answer.get("count"), int) and count > len(rows):
        remark(Note(f"page of {path.name}", f"{path.name} has only {len(rows):,} of FRED's {count:,} rows."))
    frame = pd.DataFrame(rows)
    # FRED's answer does not name its series.
    return Given(frame.assign(series=name_of_file(path.name)) if "value" in frame else frame, path.name)
