"""Tables as CSV, JSON and Excel. Text stays text: nothing is written that a spreadsheet would run."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, BinaryIO

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.phrases import phrase

_EXCEL_ROWS = 1_048_575
_FORMULA = r"^(?=\s*[=+@-])(?![+-]?[\d.,]+%?$)"
"""The start of text that a spreadsheet would run: it begins with = + @ or -, and is not just a number."""


def with_text_dates(frame: pd.DataFrame) -> pd.DataFrame:
    """Spell dates as YYYY-MM-DD, with the time of day only in columns named `..._at`."""
    spelt = {
        str(name): frame[name].dt.strftime("%Y-%m-%d %H:%M:%S" if str(name).endswith("_at") else "%Y-%m-%d")
        for name in frame.select_dtypes("datetime")
    }
    return frame.assign(**spelt)


def to_csv(frame: pd.DataFrame) -> str:
    """Text that starts like a formula gets a leading apostrophe, which spreadsheets read as "this is text"."""
    guarded = frame.copy()
    for name in frame.select_dtypes(["object", "str"]):
        risky = {text: re.sub(_FORMULA, "'", text) for text in frame[name].unique() if isinstance(text, str)}
        guarded[name] = frame[name].map(lambda cell, risky=risky: risky.get(cell, cell))
    guarded = with_text_dates(guarded).rename(columns=lambda name: re.sub(_FORMULA, "'", str(name)))
    return guarded.to_csv(index=False, lineterminator="\n")


def to_json(frame: pd.DataFrame) -> str:
    """A list with one object for each row. A missing value is null."""
    names = [str(name) for name in frame]
    records = (dict(zip(names, row, strict=True)) for row in _rows(with_text_dates(frame)))
    rows = (json.dumps(record, allow_nan=False) for record in records)
    return "[\n" + ",\n".join(rows) + "\n]\n"


def _rows(frame: pd.DataFrame) -> list[list[Any]]:
    finite = frame.notna() & ~frame.isin([float("inf"), float("-inf")])
    rows: list[list[Any]] = frame.astype(object).where(finite, None).to_numpy().tolist()
    return rows


def write_workbook(file: BinaryIO, sheets: Mapping[str, pd.DataFrame], notes: Sequence[str] = ()) -> None:
    """Write one sheet for each table, with real numbers and dates, and a last sheet for the notes."""
    from openpyxl import Workbook

    for frame in sheets.values():
        if len(frame) > _EXCEL_ROWS:
            too_long = "{rows:,} rows do not fit in an Excel sheet; write CSV, or choose one {@deal}"
            raise InputError(phrase(too_long, rows=len(frame)))
    workbook = Workbook(write_only=True)
    for title, frame in sheets.items():
        _fill(workbook.create_sheet(title), frame)
    if notes:
        _fill(workbook.create_sheet("notes"), pd.DataFrame({"note": notes}))
    workbook.save(file)


def _fill(sheet: Any, frame: pd.DataFrame) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, number_format: str | None = None) -> Any:
        if isinstance(value, str):
            made = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
            made.data_type = "s"  # openpyxl takes a leading = for a formula.
        elif value is not None and number_format:
            made = WriteOnlyCell(sheet, value)
            made.number_format = number_format
        else:
            return value
        return made

    formats = [_number_format(str(name), frame[name]) for name in frame]
    for position, name in enumerate(frame, 1):
        widest = max([len(str(name)), *(len(str(value)) for value in frame[name].head(200))])
        sheet.column_dimensions[get_column_letter(position)].width = min(widest + 4, 100)
    sheet.freeze_panes = "A2"
    header = [cell(str(name)) for name in frame]
    for title in header:
        title.font = Font(bold=True)
    sheet.append(header)
    for row in _rows(frame):
        sheet.append(list(map(cell, row, formats)))


def _number_format(name: str, column: "pd.Series[Any]") -> str | None:
    if column.dtype.kind == "M":
        return "yyyy-mm-dd hh:mm:ss" if name.endswith("_at") else "yyyy-mm-dd"
    return "#,##0.00" if column.dtype.kind == "f" and column.abs().max() >= 1e4 else None
